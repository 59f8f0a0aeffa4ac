// A tile of multisampled colour. Most quads lie inside one primitive, and are compressed to their first sample. Those
// come first, like a buffer of one sample; then the other three of each quad; then a flag for each that is expanded.
// `shift` is the format's `widthShift`.
import { widthShift } from '../../image/texel';
import { Encoding, Format, EXPANDED_FLAG_BYTES, Storage, TILE_BYTES } from '../../layout';
import { laneMask } from '../../quad';
import { evenBytes, joinBytes, oddBytes } from '../../rgba8';
import { Vec4, add, choose, mul, splat } from '../../simd';
import { reserveRecord } from '../../workspace';
import { loadQuad, storeQuad } from './quads';
import { fill } from './transfer';

const sum = reserveRecord<Vec4>();
const otherSum = reserveRecord<Vec4>();
const sample = reserveRecord<Vec4>();


@inline function expandedFlag(buffer: usize, offset: usize, shift: usize): usize {
  return buffer + ((<usize>(4 * TILE_BYTES)) << shift) + (offset >> 4);
}

/** Samples 1 to 3 of the quad at `offset`. */
@inline export function laterSamples(buffer: usize, offset: usize, shift: usize): usize {
  return buffer + ((TILE_BYTES + offset * 3) << shift);
}

export function compressAll(buffer: usize, shift: usize): void {
  fill(expandedFlag(buffer, 0, shift), EXPANDED_FLAG_BYTES, splat(0));
}

/**
 * Returns whether a quad's samples can be drawn as one, for which it must be covered whole. If not, it is expanded.
 * `overwrites` says that what the samples hold does not matter.
 */
@inline export function compressOrExpand(
  buffer: usize,
  offset: usize,
  shift: usize,
  coverage: u32,
  overwrites: bool,
): bool {
  const flag = expandedFlag(buffer, offset, shift),
    isExpanded = load<bool>(flag);
  const compresses = coverage == 0xffff && (overwrites || !isExpanded);
  store<bool>(flag, !compresses);
  if (compresses || isExpanded) return compresses;
  const later = laterSamples(buffer, offset, shift),
    size = (<usize>16) << shift;
  let at: usize = 0;
  do {
    const first = v128.load(buffer + (offset << shift) + at);
    v128.store(later + at, first);
    v128.store(later + size + at, first);
    v128.store(later + 2 * size + at, first);
  } while (shift && (at += 16) < size);
  return false;
}

/** For bytes. Among small triangles, whether a quad is expanded already cannot be predicted, so nothing branches on it. */
@inline export function overwriteSamples(buffer: usize, offset: usize, coverage: u32, pixels: v128): void {
  const flag = expandedFlag(buffer, offset, 0),
    first = buffer + offset;
  const isExpanded = 0 - <usize>load<u8>(flag);
  store<bool>(flag, coverage != 0xffff);
  if (coverage == 0xffff) return v128.store(first, pixels);
  const later = laterSamples(buffer, offset, 0),
    from = first + ((later - first) & isExpanded),
    step = isExpanded & 16;
  v128.store(later, choose(laneMask(coverage, 1), pixels, v128.load(from)));
  v128.store(later, choose(laneMask(coverage, 2), pixels, v128.load(from + step)), 16);
  v128.store(later, choose(laneMask(coverage, 3), pixels, v128.load(from + 2 * step)), 32);
  v128.store(first, choose(laneMask(coverage, 0), pixels, v128.load(first)));
}

/** Averages each pixel's samples into a buffer of one. */
export function resolveColor(format: Format, buffer: usize, out: usize): void {
  const shift = widthShift(format);
  const isBytes = format.storage == Storage.Bytes && format.encoding != Encoding.Srgb;
  memory.copy(out, buffer, (<usize>TILE_BYTES) << shift);
  for (let sixteen: usize = 0; sixteen < <usize>TILE_BYTES; sixteen += 256) {
    for (
      let flags = i8x16.bitmask(i8x16.neg(v128.load(expandedFlag(buffer, sixteen, shift))));
      flags;
      flags &= flags - 1
    ) {
      const offset = sixteen + ctz(flags) * 16;
      if (isBytes) averageBytes(out + offset, laterSamples(buffer, offset, 0));
      else average(format, out + (offset << shift), laterSamples(buffer, offset, shift));
    }
  }
}


@inline function averageBytes(first: usize, later: usize): void {
  const a = v128.load(first),
    b = v128.load(later),
    c = v128.load(later, 16),
    d = v128.load(later, 32);
  const redBlue = i16x8.add(i16x8.add(evenBytes(a), evenBytes(b)), i16x8.add(evenBytes(c), evenBytes(d)));
  const greenAlpha = i16x8.add(i16x8.add(oddBytes(a), oddBytes(b)), i16x8.add(oddBytes(c), oddBytes(d)));
  const half = i16x8.splat(2);
  v128.store(first, joinBytes(i16x8.shr_u(i16x8.add(redBlue, half), 2), i16x8.shr_u(i16x8.add(greenAlpha, half), 2)));
}

/** By pairs, so that equal samples come out exactly. */
function average(format: Format, first: usize, later: usize): void {
  const size = (<usize>16) << widthShift(format);
  averagePair(format, first, later, sum);
  averagePair(format, later + size, later + 2 * size, otherSum);
  halveSum(sum, otherSum);
  storeQuad(format, format.storage, format.encoding, first, sum, i32x4.splat(-1), ~0);
}

function averagePair(format: Format, first: usize, second: usize, out: Vec4): void {
  loadQuad(format, format.storage, first, out);
  loadQuad(format, format.storage, second, sample);
  halveSum(out, sample);
}


@inline function halveSum(out: Vec4, other: Vec4): void {
  for (let at: usize = 0; at < offsetof<Vec4>(); at += 16) {
    const channel = changetype<usize>(out) + at;
    v128.store(channel, mul(add(v128.load(channel), v128.load(changetype<usize>(other) + at)), splat(0.5)));
  }
}

/** Depth and stencil are not averaged. */
export function resolveFirstSamples(buffer: usize, out: usize): void {
  for (let at = 0; at < TILE_BYTES; at += 16) v128.store(out + at, v128.load(buffer + at * 4));
}
