// One quad of a colour buffer of any format, as linear floats or integers.
import { quantize } from '../../image/texel';
import { Encoding, Format, Storage } from '../../layout';
import { packColor, unpackPixels } from '../../rgba8';
import { Vec4, choose, splat } from '../../simd';

/** Of the channels that the format lacks, alpha reads as 1 and the others as anything. */
@inline export function loadQuad(format: Format, storage: Storage, at: usize, out: Vec4): void {
  const stored = changetype<Vec4>(at);
  if (storage == Storage.Vector) out.set(stored.x, stored.y, stored.z, stored.w);
  else if (storage == Storage.Word) out.set(stored.x, splat(0), splat(0), splat(1));
  else unpackPixels(stored.x, format.encoding == Encoding.Srgb, out);
  if (!format.hasAlpha) out.w = splat(1);
}


@inline function ofChannel(format: Format, field: usize, channel: usize): v128 {
  return v128.load32_splat(changetype<usize>(format) + field + channel * 4);
}


@inline function storeChannel(
  format: Format,
  encoding: Encoding,
  at: usize,
  channel: usize,
  value: v128,
  lanes: v128,
  colorMask: u32,
): void {
  if (!((colorMask >> (<u32>channel * 8)) & 1)) return;
  const stored = quantize(
    encoding,
    value,
    ofChannel(format, offsetof<Format>('low'), channel),
    ofChannel(format, offsetof<Format>('high'), channel),
    ofChannel(format, offsetof<Format>('steps'), channel),
  );
  v128.store(at + channel * 16, choose(lanes, stored, v128.load(at + channel * 16)));
}

/** Changes only these lanes, and the channels of `colorMask`. `storage` and `encoding` are the format's. */
@inline export function storeQuad(
  format: Format,
  storage: Storage,
  encoding: Encoding,
  at: usize,
  color: Vec4,
  lanes: v128,
  colorMask: u32,
): void {
  if (storage == Storage.Bytes) {
    const changing = v128.and(lanes, i32x4.splat(colorMask));
    return v128.store(at, choose(changing, packColor(color, encoding == Encoding.Srgb), v128.load(at)));
  }
  storeChannel(format, encoding, at, 0, color.x, lanes, colorMask);
  if (storage == Storage.Word) return;
  storeChannel(format, encoding, at, 1, color.y, lanes, colorMask);
  storeChannel(format, encoding, at, 2, color.z, lanes, colorMask);
  storeChannel(format, encoding, at, 3, color.w, lanes, colorMask);
}

const LARGEST_HALF: f32 = 65504;
/** See `Format.steps`. */
const HALF_STEPS: f32 = 1.5 * 8192;


@inline export function holdsHalves(format: Format): bool {
  return (
    format.storage == Storage.Vector &&
    f32x4.extract_lane(format.low, 0) == -LARGEST_HALF &&
    format.encoding == Encoding.ShortFloat
  );
}

/** `storeQuad` for the usual target of an HDR picture, whose channels are all alike. */
@inline export function storeHalves(at: usize, color: Vec4, lanes: v128, isWhole: bool): void {
  const stored = changetype<Vec4>(at),
    high = splat(LARGEST_HALF),
    low = splat(-LARGEST_HALF),
    steps = splat(HALF_STEPS);
  const red = quantize(Encoding.ShortFloat, color.x, low, high, steps),
    green = quantize(Encoding.ShortFloat, color.y, low, high, steps),
    blue = quantize(Encoding.ShortFloat, color.z, low, high, steps),
    alpha = quantize(Encoding.ShortFloat, color.w, low, high, steps);
  if (isWhole) return stored.set(red, green, blue, alpha);
  stored.set(
    choose(lanes, red, stored.x),
    choose(lanes, green, stored.y),
    choose(lanes, blue, stored.z),
    choose(lanes, alpha, stored.w),
  );
}
