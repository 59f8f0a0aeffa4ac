// Texture filtering for a run of pixels, with weights of 8 bits.
import { INVERSE_W, PER_X, PER_Y, planes, U, V, valueAt } from './planes.js';
import { EVEN_BYTES, mixPairs } from './rgba8.js';
import { MAX_SIDE } from './target.js';
import { CLAMP, type Level, REPEAT, type Texture } from './texture.js';

/** Pixels that share a level of detail: as many as on a GPU, but in a row. */
const GROUP = 4;

/** The result of `sampleRun`. */
export const texels = new Int32Array(MAX_SIDE);
const coarserTexels = new Int32Array(MAX_SIDE);
/** The run's texture coordinates, wrapped into [0, 1]. */
const us = new Float64Array(MAX_SIDE);
const vs = new Float64Array(MAX_SIDE);

export function sampleRun(texture: Texture, x: number, y: number, count: number): void {
  const { levels, magnifiesLinearly, minifiesLinearly, mixesLevels } = texture;
  findCoordinates(texture, x, y, count);
  if (levels.length === 1 && magnifiesLinearly === minifiesLinearly) {
    return filter(levels[0], magnifiesLinearly, texels, 0, count);
  }
  const coarsest = levels.length - 1;
  for (let start = 0; start < count; start += GROUP) {
    const end = Math.min(count, start + GROUP);
    const detail = levelOfDetail(levels[0], x + ((start + end) >> 1), y);
    const level = detail <= 0 ? 0 : Math.min(coarsest, (mixesLevels ? detail : detail + 127) >> 8);
    filter(levels[level], detail <= 0 ? magnifiesLinearly : minifiesLinearly, texels, start, end);
    if (detail <= 0 || !mixesLevels || level === coarsest) continue;
    filter(levels[level + 1], minifiesLinearly, coarserTexels, start, end);
    mixLevels(detail & 255, start, end);
  }
}

function wrap(mode: number, value: number): number {
  if (mode === REPEAT) return value - Math.floor(value);
  if (mode === CLAMP) return value < 0 ? 0 : value > 1 ? 1 : value;
  return 1 - Math.abs(value - 2 * Math.floor(value / 2) - 1);
}

function findCoordinates({ wrapS, wrapT }: Texture, x: number, y: number, count: number): void {
  let inverseW = valueAt(INVERSE_W, x, y),
    u = valueAt(U, x, y),
    v = valueAt(V, x, y);
  const inverseWStep = planes[INVERSE_W + PER_X],
    uStep = planes[U + PER_X],
    vStep = planes[V + PER_X];
  for (let i = 0; i < count; i++, inverseW += inverseWStep, u += uStep, v += vStep) {
    const w = 1 / inverseW;
    us[i] = wrap(wrapS, u * w);
    vs[i] = wrap(wrapT, v * w);
  }
}

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** log₂ of the texels that a pixel spans, in 256ths. */
function levelOfDetail({ width, height }: Level, x: number, y: number): number {
  const w = 1 / valueAt(INVERSE_W, x, y);
  const u = valueAt(U, x, y) * w;
  const v = valueAt(V, x, y) * w;
  const rightU = (planes[U + PER_X] - u * planes[INVERSE_W + PER_X]) * width;
  const rightV = (planes[V + PER_X] - v * planes[INVERSE_W + PER_X]) * height;
  const upU = (planes[U + PER_Y] - u * planes[INVERSE_W + PER_Y]) * width;
  const upV = (planes[V + PER_Y] - v * planes[INVERSE_W + PER_Y]) * height;
  float[0] = Math.max(rightU * rightU + rightV * rightV, upU * upU + upV * upV) * w * w;
  // A float's bits are a piecewise linear logarithm, and a parabola takes out most of its error.
  const linear = (floatBits[0] >> 16) - 127 * 128;
  const fraction = linear & 127;
  return linear + ((fraction * (128 - fraction) * 11) >> 12);
}

function filter(level: Level, linearly: boolean, out: Int32Array, start: number, end: number): void {
  if (linearly) filterBilinear(level, out, start, end);
  else filterNearest(level, out, start, end);
}

function filterNearest({ width, height, texels: source }: Level, out: Int32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    out[i] = source[(((vs[i] * height) | 0) + 1) * (width + 2) + ((us[i] * width) | 0) + 1];
  }
}

function filterBilinear({ width, height, texels: source }: Level, out: Int32Array, start: number, end: number): void {
  const stride = width + 2;
  const scaleU = width * 256,
    scaleV = height * 256;
  for (let i = start; i < end; i++) {
    // Half a texel back to the centres, a whole one on for the border, and half a step to round.
    const u = (us[i] * scaleU + 128.5) | 0;
    const v = (vs[i] * scaleV + 128.5) | 0;
    const at = Math.imul(v >> 8, stride) + (u >> 8);
    const a = source[at],
      b = source[at + 1],
      c = source[at + stride],
      d = source[at + stride + 1];
    const shareU = u & 255,
      shareV = v & 255;
    const even = mixPairs(
      mixPairs(a & EVEN_BYTES, b & EVEN_BYTES, shareU),
      mixPairs(c & EVEN_BYTES, d & EVEN_BYTES, shareU),
      shareV,
    );
    const odd = mixPairs(
      mixPairs((a >> 8) & EVEN_BYTES, (b >> 8) & EVEN_BYTES, shareU),
      mixPairs((c >> 8) & EVEN_BYTES, (d >> 8) & EVEN_BYTES, shareU),
      shareV,
    );
    out[i] = even | (odd << 8);
  }
}

function mixLevels(share: number, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const fine = texels[i];
    const coarse = coarserTexels[i];
    const even = mixPairs(fine & EVEN_BYTES, coarse & EVEN_BYTES, share);
    const odd = mixPairs((fine >> 8) & EVEN_BYTES, (coarse >> 8) & EVEN_BYTES, share);
    texels[i] = even | (odd << 8);
  }
}
