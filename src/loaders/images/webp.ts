import { hasSignature, viewOf } from './bytes.js';
import { runCodec } from './codecs/run-codec.js';
import { explainFailure, unsupported } from './errors.js';
import type { Decode } from './types.js';

const ANIMATED = 2;

export const decodeWebp: Decode = async (file) => {
  const { bytes, width, height } = file;
  if (hasSignature(bytes, 'VP8X', 12) && bytes[20] & ANIMATED) throw unsupported('WebP', 'is animated');
  const isLossy = hasSignature(bytes, 'VP8 ', 12);
  const cost = { scratch: width * height * (isLossy ? 4 : 8), effort: width * height };
  return runCodec('webp', file, cost).catch((cause: unknown) => {
    throw explainFailure('WebP', cause, 8 + viewOf(bytes).getUint32(4, true) > bytes.length);
  });
};
