// Blending of a run of shaded pixels into the frame.
import type { DrawState } from '../job.js';
import { EVEN_BYTES, HALVES } from './rgba8.js';

const OPAQUE = 0xff << 24;

/** Divides both halves by 255, rounding to nearest. */
function over255(pair: number): number {
  const rounded = (pair + HALVES) | 0;
  return ((rounded + ((rounded >> 8) & EVEN_BYTES)) >> 8) & EVEN_BYTES;
}

const scale = (pair: number, share: number) => over255(Math.imul(pair & EVEN_BYTES, share));

/** Holds both halves of a sum to 255. */
const saturate = (pair: number) => (pair | Math.imul((pair >> 8) & 0x00010001, 255)) & EVEN_BYTES;

export function blendRun(
  mode: Exclude<DrawState['blend'], 'none'>,
  source: Int32Array,
  pixels: Int32Array,
  start: number,
  count: number,
): void {
  if (mode === 'alpha') blendAlpha(source, pixels, start, count);
  else blendSum(source, pixels, start, count, mode === 'premultiplied');
}

function blendAlpha(source: Int32Array, pixels: Int32Array, start: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const alpha = source[i] >>> 24;
    if (alpha === 0) continue;
    // Alpha itself is not weighted by alpha.
    const above = source[i] | OPAQUE;
    const below = pixels[start + i];
    const rest = 255 - alpha;
    const even = Math.imul(above & EVEN_BYTES, alpha) + Math.imul(below & EVEN_BYTES, rest);
    const odd = Math.imul((above >> 8) & EVEN_BYTES, alpha) + Math.imul((below >> 8) & EVEN_BYTES, rest);
    pixels[start + i] = over255(even | 0) | (over255(odd | 0) << 8);
  }
}

function blendSum(source: Int32Array, pixels: Int32Array, start: number, count: number, premultiplied: boolean): void {
  for (let i = 0; i < count; i++) {
    const alpha = source[i] >>> 24;
    const above = premultiplied ? source[i] : source[i] | OPAQUE;
    const below = pixels[start + i];
    const aboveShare = premultiplied ? 255 : alpha;
    const belowShare = premultiplied ? 255 - alpha : 255;
    const even = saturate(scale(above, aboveShare) + scale(below, belowShare));
    const odd = saturate(scale(above >> 8, aboveShare) + scale(below >> 8, belowShare));
    pixels[start + i] = even | (odd << 8);
  }
}
