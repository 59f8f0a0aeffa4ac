import type { DecoderLender } from '../../loaders/wasm-decoder.js';
import type { Pixels } from '../../output/pixels.js';

export interface Encoder {
  encode(rgba: Pixels['color'], width: number, height: number, options: object): Uint8Array<ArrayBuffer> | null;
}

export async function encodeWith(lend: DecoderLender<Encoder>, format: string, frame: Pixels, options: object) {
  const { width, height, color } = frame;
  try {
    return await lend((encoder) => {
      const file = encoder.encode(color, width, height, options);
      if (!file) throw new Error('encoding failed');
      return file;
    });
  } catch (cause) {
    throw new Error(`a picture of ${width}×${height} could not be encoded as ${format}: try a smaller one, or PNG`, {
      cause,
    });
  }
}
