// Turns pictures into files. Each format but plain PNG is loaded on first use.
import { encodePng } from 'rastrum';
import { checkChoice, checkInteger } from '../../common/check.js';
import type { Pixels } from '../../output/pixels.js';
import type { DepthImage } from '../depth-image.js';
import type { RenderModelOptions } from '../options.js';

type File = Uint8Array<ArrayBuffer>;

interface Format {
  still(frame: Pixels, quality: number): Promise<File>;
  animated?(frames: AsyncIterable<Pixels>, fps: number, quality: number): Promise<File>;
}

const FORMATS: Record<NonNullable<RenderModelOptions['imageFormat']>, Format> = {
  png: {
    still: encodePng,
    animated: async (frames, fps) => (await import('./png.js')).writeAnimatedPng(frames, fps),
  },
  jpeg: { still: async (...given) => (await import('./jpeg-webp.js')).writeJpeg(...given) },
  webp: {
    still: async (...given) => (await import('./jpeg-webp.js')).writeWebp(...given),
    animated: async (...given) => (await import('./jpeg-webp.js')).writeAnimatedWebp(...given),
  },
};

function formatOf({ imageFormat = 'png', quality = 90 }: RenderModelOptions) {
  return {
    format: checkChoice('imageFormat', imageFormat, FORMATS),
    quality: checkInteger('quality', quality, 1, 100),
  };
}

export function stillWriter(options: RenderModelOptions): (picture: Pixels | DepthImage) => Promise<File> {
  const { format, quality } = formatOf(options);
  return async (picture) =>
    'greys' in picture ? (await import('./png.js')).writeDepthPng(picture) : format.still(picture, quality);
}

export function animationWriter(
  options: RenderModelOptions,
  fps: number,
): (frames: AsyncIterable<Pixels>) => Promise<File> {
  const { format, quality } = formatOf(options);
  if (!format.animated) throw new RangeError('a JPEG file cannot be animated: choose PNG or WebP');
  return (frames) => format.animated!(frames, fps, quality);
}
