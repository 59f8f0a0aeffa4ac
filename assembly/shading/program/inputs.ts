// Reads a program's vertex inputs where they lie, at any type and stride, four vertices at a time.
import { fetch } from '../../geometry/fetch';
import { Instance } from '../../geometry/transform';
import { CLUSTER_VERTICES, Conversion, InputBinding, InputSource, Scalar } from '../../layout';
import {
  Vec4,
  allW,
  allX,
  allY,
  allZ,
  splatField,
  atLeast,
  choose,
  div,
  mul,
  signOf,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
  toFloat,
} from '../../simd';
import { reserve } from '../../workspace';

/** The elements that instances read, when several share each. */
const quotients = reserve(CLUSTER_VERTICES * 4);
const boundedIds = reserve(CLUSTER_VERTICES * 4);

/** Writes a `Vec4` to each of `count` blocks, which are `stride` apart. `ids` numbers their vertices or instances. */
export function gatherInput(
  binding: InputBinding,
  instance: Instance | null,
  ids: usize,
  count: i32,
  out: usize,
  stride: usize,
): void {
  const end = out + count * stride;
  if (binding.source != InputSource.Array) {
    const value = binding.source == InputSource.Instance ? instance!.input(binding.address) : binding.fallback;
    for (; out < end; out += stride)
      changetype<Vec4>(out).set(splatX(value), splatY(value), splatZ(value), splatW(value));
    return;
  }
  if (binding.divisor > 1) {
    for (let at = 0; at < count * 16; at += 4) store<u32>(quotients + at, load<u32>(ids + at) / binding.divisor);
    ids = quotients;
  }
  if (binding.limit) gatherBounded(binding, ids, out, end, stride);
  else gatherArray(binding, ids, out, end, stride);
}

/** Robust access: an element past the array's end has zeros. */
function gatherBounded(binding: InputBinding, ids: usize, out: usize, end: usize, stride: usize): void {
  const last = i32x4.splat(binding.limit - 1);
  for (let at = out, i = 0; at < end; at += stride, i += 16)
    v128.store(boundedIds + i, i32x4.min_u(v128.load(ids + i), last));
  gatherArray(binding, boundedIds, out, end, stride);
  for (; out < end; out += stride, ids += 16) {
    const isInside = i32x4.le_u(v128.load(ids), last);
    for (let at = out; at < out + binding.size * 16; at += 16) v128.store(at, v128.and(v128.load(at), isInside));
  }
}

function gatherArray(binding: InputBinding, ids: usize, out: usize, end: usize, stride: usize): void {
  const isReady = bitsOf(binding.scalar, 0) == 32 && binding.conversion == Conversion.None;
  if (isReady && binding.size == 2) return gatherWords(2, binding, ids, out, end, stride);
  if (isReady && binding.size == 3) return gatherWords(3, binding, ids, out, end, stride);
  gatherWords(4, binding, ids, out, end, stride);

  // From the last component, so that a word is overwritten only once all that it holds has been taken out.
  for (let component = 3; component >= (isReady ? binding.size : 0); component--) {
    if (component < binding.size) decodeComponent(binding, component, out, end, stride);
    else for (let at = out; at < end; at += stride) v128.store(at + component * 16, fallbackOf(binding, component));
  }
}


@inline function fallbackOf(binding: InputBinding, component: i32): v128 {
  return splatField(binding, offsetof<InputBinding>('fallback') + component * 4);
}

/** Takes `size` words from each element's start, whatever they hold. */
@inline function gatherWords(size: i32, binding: InputBinding, ids: usize, at: usize, end: usize, stride: usize): void {
  const address = binding.address,
    step = binding.stride,
    z = fallbackOf(binding, 2),
    w = fallbackOf(binding, 3);
  do {
    const a = fetch(address, step, ids, 0),
      b = fetch(address, step, ids, 1),
      c = fetch(address, step, ids, 2),
      d = fetch(address, step, ids, 3);
    changetype<Vec4>(at).set(
      allX(a, b, c, d),
      allY(a, b, c, d),
      size > 2 ? allZ(a, b, c, d) : z,
      size > 3 ? allW(a, b, c, d) : w,
    );
    ids += 16;
  } while ((at += stride) < end);
}


@inline function bitsOf(scalar: Scalar, component: i32): i32 {
  if (scalar <= Scalar.Uint8) return 8;
  if (scalar <= Scalar.Uint16 || scalar == Scalar.Float16) return 16;
  if (scalar <= Scalar.Uint2101010) return component == 3 ? 2 : 10;
  return 32;
}

function decodeComponent(binding: InputBinding, component: i32, at: usize, end: usize, stride: usize): void {
  const scalar = binding.scalar,
    conversion = binding.conversion;
  const bits = bitsOf(scalar, component),
    firstBit = component * bitsOf(scalar, 0);
  const isSigned = !(scalar & 1);
  const largest = splat(<f32>(((<u64>1) << (bits - i32(isSigned))) - 1));
  do {
    const high = i32x4.shl(v128.load(at + (firstBit >> 5) * 16), 32 - bits - (firstBit & 31));
    let value = isSigned ? i32x4.shr_s(high, 32 - bits) : i32x4.shr_u(high, 32 - bits);
    if (scalar == Scalar.Float16) value = widenHalves(value);
    if (conversion >= Conversion.ToFloat)
      value = scalar == Scalar.Uint32 ? f32x4.convert_i32x4_u(value) : toFloat(value);
    else if (conversion == Conversion.ToInt) value = i32x4.trunc_sat_f32x4_s(value);
    else if (conversion == Conversion.ToUint) value = i32x4.trunc_sat_f32x4_u(value);
    if (conversion == Conversion.Normalize) value = atLeast(splat(-1), div(value, largest));
    v128.store(at + component * 16, value);
  } while ((at += stride) < end);
}

/** From half floats whose sign has been extended. */
@inline function widenHalves(halves: v128): v128 {
  const size = v128.and(halves, i32x4.splat(0x7fff));
  const normal = i32x4.add(i32x4.shl(size, 13), i32x4.splat((127 - 15) << 23));
  const finite = choose(i32x4.lt_s(size, i32x4.splat(0x400)), mul(toFloat(size), splat(1.0 / 16777216)), normal);
  return v128.or(v128.or(finite, v128.and(i32x4.gt_s(size, i32x4.splat(0x7bff)), splat(Infinity))), signOf(halves));
}
