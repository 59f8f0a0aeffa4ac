import type { EnvironmentMap } from 'rastrum';
import { checkObject } from '../../common/check.js';
import type { Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';
import { hasSignature } from '../images/bytes.js';
import { checkEnvironmentSize, imageFormatOf, readImageHeader } from '../images/header.js';
import type { LoadOptions } from '../load-model.js';
import { readSource } from '../sources/open-source.js';
import type { FileKind, ModelSource } from '../sources/types.js';
import { LINEAR_BYTES } from '../srgb.js';

const PANORAMA: FileKind = {
  noun: 'panorama',
  extensions: '.hdr, .exr, .png, .jpg or .webp',
  matches: (path) => /\.(hdr|exr|png|jpe?g|webp)$/i.test(path),
};

/**
 * Reads an equirectangular Radiance HDR, EXR, PNG, JPEG or WebP image, as light for `environmentMap`. Rejects with one
 * line that names the file and the cause, or with the reason of an aborted `signal`.
 *
 * @example
 * const png = await renderModel('chair.glb', { environmentMap: await loadEnvironment('studio.hdr') });
 */
export async function loadEnvironment(
  source: ModelSource,
  options: Pick<LoadOptions, 'name' | 'onProgress' | 'memoryLimit' | 'signal'> = {},
): Promise<EnvironmentMap> {
  return readSource(source, PANORAMA, checkObject('options', options), (file, _, budget) => decode(file.bytes, budget));
}

async function decode(bytes: Uint8Array, budget: Budget): Promise<EnvironmentMap> {
  if (hasSignature(bytes, '#?')) return (await import('./radiance.js')).decodeRadiance(bytes, budget);
  if (hasSignature(bytes, 'v/1\x01')) return (await import('./exr.js')).decodeExr(bytes, budget);
  const format = imageFormatOf(bytes);
  if (format !== 'PNG' && format !== 'JPEG' && format !== 'WebP')
    throw new Error('this is not a Radiance HDR, EXR, PNG, JPEG or WebP image');
  return decodeSrgb(bytes, budget);
}

async function decodeSrgb(bytes: Uint8Array, budget: Budget): Promise<EnvironmentMap> {
  const { width, height } = readImageHeader(bytes);
  checkEnvironmentSize(width, height);
  budget.take(width * height * 12, `the ${width}×${height} panorama`);
  const { data: rgba } = await (await import('../images/index.js')).decodeImage(bytes, budget);
  return { width, height, data: await budget.run(toLinear(rgba, width)) };
}

function* toLinear(rgba: Uint8Array, width: number): Steps<Float32Array> {
  const data = new Float32Array((rgba.length / 4) * 3);
  for (let from = 0, to = 0; from < rgba.length;) {
    for (const end = from + width * 4; from < end; from++) if (from % 4 < 3) data[to++] = LINEAR_BYTES[rgba[from]];
    yield;
  }
  return data;
}
