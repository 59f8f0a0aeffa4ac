// Copies a rectangle from one image to another, scaled, flipped and converted as need be.
import { BAND_ROWS, Blit } from '../layout';
import { choose, mix, splat } from '../simd';
import { frame } from '../workspace';
import { copyTexel, loadTexel, storeTexel, texelAt } from './texel';

export function blitBand(band: i32): void {
  const job = changetype<Blit>(frame.job);
  for (let y = job.bottom + band * BAND_ROWS, end = min(y + BAND_ROWS, job.top); y < end; y++) {
    const sourceY = job.startY + y * job.stepY;
    if (job.isLinear) filterRow(job, y, sourceY);
    else if (job.isVerbatim) copyRow(job, y, nearestTexel(sourceY, job.from.height));
    else convertRow(job, y, nearestTexel(sourceY, job.from.height));
  }
}


@inline function nearestTexel(coordinate: f64, size: f32): i32 {
  return min(max(<i32>floor(coordinate), 0), <i32>size - 1);
}


@inline function sourceTexel(job: Blit, x: i32, row: i32): usize {
  return texelAt(job.from, nearestTexel(job.startX + x * job.stepX, job.from.width), row);
}

function copyRow(job: Blit, y: i32, row: i32): void {
  const to = job.to,
    left = job.left;
  if (job.stepX == 1)
    return memory.copy(texelAt(to, left, y), sourceTexel(job, left, row), (job.right - left) << to.texelShift);
  for (let x = left; x < job.right; x++) copyTexel(texelAt(to, x, y), sourceTexel(job, x, row), to.texelShift);
}


@inline function writeTexel(job: Blit, x: i32, y: i32, value: v128): void {
  const format = job.to.format;
  const swizzled = choose(job.ones, i32x4.splat(format.one), v128.swizzle(value, job.swizzle));
  storeTexel(format, texelAt(job.to, x, y), swizzled);
}

function convertRow(job: Blit, y: i32, row: i32): void {
  for (let x = job.left; x < job.right; x++)
    writeTexel(job, x, y, loadTexel(job.from.format, sourceTexel(job, x, row)));
}

/** From the centre of the texel before a coordinate to that of the one after it. */
@inline function shareAt(coordinate: f64): v128 {
  return splat(<f32>(coordinate - 0.5 - floor(coordinate - 0.5)));
}

function filterRow(job: Blit, y: i32, sourceY: f64): void {
  const from = job.from,
    format = from.format;
  const lower = texelAt(from, 0, nearestTexel(sourceY - 0.5, from.height)),
    upper = texelAt(from, 0, nearestTexel(sourceY + 0.5, from.height));
  for (let x = job.left; x < job.right; x++) {
    const sourceX = job.startX + x * job.stepX;
    const left = nearestTexel(sourceX - 0.5, from.width) << from.texelShift,
      right = nearestTexel(sourceX + 0.5, from.width) << from.texelShift;
    const below = mix(loadTexel(format, lower + left), loadTexel(format, lower + right), shareAt(sourceX)),
      above = mix(loadTexel(format, upper + left), loadTexel(format, upper + right), shareAt(sourceX));
    writeTexel(job, x, y, mix(below, above, shareAt(sourceY)));
  }
}
