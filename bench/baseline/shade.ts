// Perspective-correct colour for a run of visible pixels. Each step is a loop small enough for a JIT to inline whole.
import { blendRun } from './blend.js';
import type { Draw } from './draw.js';
import { ALPHA, BLUE, GREEN, INVERSE_W, PER_X, planes, RED, requireAttributePlanes, valueAt } from './planes.js';
import { pack } from './rgba8.js';
import { sampleRun, texels } from './sample.js';
import { MAX_SIDE } from './target.js';

const unblended = new Int32Array(MAX_SIDE);

export function shadeRun(draw: Draw, x: number, y: number, count: number): void {
  const { target, texture, blend } = draw;
  const start = target.indexOf(x, y);
  requireAttributePlanes(draw);
  if (texture) sampleRun(texture, x, y, count);
  if (blend === 'none') return colorRun(target.pixels, start, x, y, count, texture !== undefined);
  colorRun(unblended, 0, x, y, count, texture !== undefined);
  blendRun(blend, unblended, target.pixels, start, count);
}

function colorRun(out: Int32Array, start: number, x: number, y: number, count: number, textured: boolean): void {
  let inverseW = valueAt(INVERSE_W, x, y);
  let red = valueAt(RED, x, y);
  let green = valueAt(GREEN, x, y);
  let blue = valueAt(BLUE, x, y);
  let alpha = valueAt(ALPHA, x, y);
  const inverseWStep = planes[INVERSE_W + PER_X];
  const redStep = planes[RED + PER_X];
  const greenStep = planes[GREEN + PER_X];
  const blueStep = planes[BLUE + PER_X];
  const alphaStep = planes[ALPHA + PER_X];
  for (let i = 0; i < count; i++) {
    const w = 1 / inverseW;
    let r = red * w,
      g = green * w,
      b = blue * w,
      a = alpha * w;
    if (textured) {
      const texel = texels[i];
      r *= texel & 255;
      g *= (texel >> 8) & 255;
      b *= (texel >> 16) & 255;
      a *= texel >>> 24;
    }
    out[start + i] = pack(r, g, b, a);
    inverseW += inverseWStep;
    red += redStep;
    green += greenStep;
    blue += blueStep;
    alpha += alphaStep;
  }
}
