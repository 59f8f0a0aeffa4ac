// Copies a rectangle from one image to another, scaled, flipped and converted as need be.
import { copyTexel, loadTexel, storeTexel, texelAt } from '../image/texel';
import { BAND_ROWS, Blit, SampleKind, Texture } from '../layout';
import { Vec4, choose, splat } from '../simd';
import { frame, reserve } from '../workspace';
import { sample } from './sample';

const texels = changetype<Vec4>(reserve(offsetof<Vec4>()));

export function blitBand(band: i32): void {
  const job = changetype<Blit>(frame.job);
  for (let y = job.bottom + band * BAND_ROWS, end = min(y + BAND_ROWS, job.top); y < end; y++) {
    const sourceY = job.startY + y * job.stepY;
    if (job.filtered) filterRow(job, changetype<Texture>(job.filtered), y, sourceY);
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

function writeTexel(job: Blit, x: i32, y: i32, value: v128): void {
  const format = job.to.format;
  const swizzled = choose(job.ones, i32x4.splat(format.one), v128.swizzle(value, job.swizzle));
  storeTexel(format, texelAt(job.to, x, y), swizzled);
}

function convertRow(job: Blit, y: i32, row: i32): void {
  for (let x = job.left; x < job.right; x++)
    writeTexel(job, x, y, loadTexel(job.from.format, sourceTexel(job, x, row)));
}

function filterRow(job: Blit, texture: Texture, y: i32, sourceY: f64): void {
  for (let x = job.left; x < job.right; x += 4) {
    for (let lane = 0; lane < 4; lane++)
      store<f32>(changetype<usize>(texels) + 4 * lane, <f32>((job.startX + (x + lane) * job.stepX) / texture.width));
    texels.y = splat(<f32>(sourceY / texture.height));
    sample(texture, texels, 1, SampleKind.Level);
    texels.setTransposed(texels.x, texels.y, texels.z, texels.w);
    for (let lane = 0; lane < min(4, job.right - x); lane++) writeTexel(job, x + lane, y, texels.channel(lane));
  }
}
