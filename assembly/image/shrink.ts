// Mipmaps: each texel is the average, in linear light, of the area that it covers.
import { BAND_ROWS, Encoding, Format, Level, Storage, Transfer } from '../layout';
import { add, madd, mul, splat } from '../simd';
import { frame } from '../workspace';
import { loadBytes, loadTexel, storeTexel, texelAt, toBytes, widthShift } from './texel';

export function shrinkBand(band: i32): void {
  const job = changetype<Transfer>(frame.job);
  const height = <i32>job.to.height;
  for (let row = band * BAND_ROWS, end = min(row + BAND_ROWS, height * job.to.layers); row < end; row++)
    shrinkRow(job.from, job.to, row % height, row / height);
}

/** Exported to stay a call, after which the engine can swap in optimised code. */
export function shrinkRow(from: Level, to: Level, y: i32, layer: i32): void {
  if (from.width != to.width * 2 || from.height != to.height * 2 || from.layers != to.layers)
    return resampleRow(from, to, y, layer);
  const format = to.format,
    lower = texelAt(from, 0, 2 * y, layer),
    out = texelAt(to, 0, y, layer);
  const end = out + ((<usize>to.width) << to.texelShift);
  if (format.storage != Storage.Bytes) halveRow(format, lower, from.rowBytes, out, end);
  else if (format.encoding == Encoding.Srgb) halveSrgbRow(lower, from.rowBytes, out, end);
  else halveByteRow(lower, from.rowBytes, out, end);
}

function halveRow(format: Format, lower: usize, rowBytes: i32, out: usize, end: usize): void {
  const size = (<usize>4) << widthShift(format);
  do {
    const upper = lower + rowBytes;
    const sum = add(
      add(loadTexel(format, lower), loadTexel(format, lower + size)),
      add(loadTexel(format, upper), loadTexel(format, upper + size)),
    );
    storeTexel(format, out, mul(sum, splat(0.25)));
    lower += 2 * size;
  } while ((out += size) != end);
}

function halveSrgbRow(lower: usize, rowBytes: i32, out: usize, end: usize): void {
  do {
    const left = load<u32>(lower),
      upper = lower + rowBytes;
    // Much of a texture is flat, and needs no arithmetic.
    if (left == load<u32>(lower, 4) && load<u64>(lower) == load<u64>(upper)) {
      store<u32>(out, left);
    } else {
      const sum = add(
        add(loadBytes(lower, true), loadBytes(lower + 4, true)),
        add(loadBytes(upper, true), loadBytes(upper + 4, true)),
      );
      v128.store32_lane(out, toBytes(mul(sum, splat(0.25)), true), 0);
    }
    lower += 8;
  } while ((out += 4) != end);
}

function halveByteRow(lower: usize, rowBytes: i32, out: usize, end: usize): void {
  do {
    const columns = i16x8.add(v128.load8x8_u(lower), v128.load8x8_u(lower + rowBytes));
    const sum = i16x8.add(i16x8.add(columns, v128.shuffle<u64>(columns, columns, 1, 1)), i16x8.splat(2));
    const average = i16x8.shr_u(sum, 2);
    v128.store32_lane(out, i8x16.narrow_i16x8_u(average, average), 0);
    lower += 8;
  } while ((out += 4) != end);
}

/** How much of texel `index` lies between `start` and `end`. */
@inline function overlap(index: i32, start: f64, end: f64): f64 {
  return min<f64>(index + 1, end) - max<f64>(index, start);
}

/** For volumes, and for odd sides, which do not halve evenly: parts of texels count too. */
function resampleRow(from: Level, to: Level, y: i32, layer: i32): void {
  const format = to.format;
  const spanX = <f64>from.width / to.width,
    spanY = <f64>from.height / to.height,
    spanZ = <f64>from.layers / to.layers;
  const bottom = y * spanY,
    top = min<f64>(bottom + spanY, from.height);
  const front = layer * spanZ,
    back = min<f64>(front + spanZ, from.layers);
  for (let x = 0, width = <i32>to.width; x < width; x++) {
    const left = x * spanX,
      right = min<f64>(left + spanX, from.width);
    let sum = splat(0);
    for (let slice = <i32>front; slice < back; slice++) {
      for (let row = <i32>bottom; row < top; row++) {
        const section = overlap(slice, front, back) * overlap(row, bottom, top);
        for (let column = <i32>left; column < right; column++) {
          const share = splat(<f32>(section * overlap(column, left, right)));
          sum = madd(loadTexel(format, texelAt(from, column, row, slice)), share, sum);
        }
      }
    }
    storeTexel(format, texelAt(to, x, y, layer), mul(sum, splat(<f32>(1 / (spanX * spanY * spanZ)))));
  }
}
