import type { Target } from './target.js';
import type { CaptureOptions, TextureData } from './types.js';

/** A frame has its top row first; a texture starts at v = 0, which is the bottom of a window. */
function flipRows<Values extends Uint8Array | Float32Array>(from: Values, to: Values, height: number): Values {
  const length = from.length / height;
  for (let y = 0; y < height; y++) to.set(from.subarray(y * length, (y + 1) * length), (height - 1 - y) * length);
  return to;
}

export function describeCapture(
  target: Target,
  isDepth: boolean,
  sampler: Omit<CaptureOptions, 'source'>,
): TextureData {
  const { width, height } = target;
  const {
    wrapS = 'clamp',
    wrapT = 'clamp',
    magFilter = isDepth ? 'nearest' : 'linear',
    minFilter = magFilter,
  } = sampler;
  const data = isDepth
    ? flipRows(target.readDepth(), new Float32Array(width * height), height)
    : flipRows(target.pixels(), new Uint8Array(width * height * 4), height);
  return { type: isDepth ? 'depth' : '2d', width, height, data, wrapS, wrapT, magFilter, minFilter };
}
