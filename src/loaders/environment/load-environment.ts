import type { EnvironmentMap } from 'rastrum';
import { checkObject } from '../../check.js';
import { Budget } from '../budget.js';
import { errorAbout } from '../cause.js';
import { rejectStandIn } from '../detect-format.js';
import { hasSignature, imageFormatOf, readImageHeader } from '../images/header.js';
import type { LoadOptions } from '../load-model.js';
import { srgbToLinear } from '../../srgb.js';
import { checkSourceOptions, nameOfSource, openSource } from '../sources/open-source.js';
import type { FileKind, ModelSource } from '../sources/types.js';
import { checkEnvironmentSize } from './size.js';

const PANORAMA: FileKind = {
  noun: 'panorama',
  extensions: '.hdr, .exr, .png, .jpg or .webp',
  matches: (path) => /\.(hdr|exr|png|jpe?g|webp)$/i.test(path),
};

/**
 * Reads an equirectangular Radiance HDR, EXR, PNG, JPEG or WebP image, as light for `environmentMap`. Rejects with one
 * line that names the file and the cause.
 *
 * @example
 * const png = await renderModel('chair.glb', { environmentMap: await loadEnvironment('studio.hdr') });
 */
export async function loadEnvironment(
  source: ModelSource,
  options: Pick<LoadOptions, 'name' | 'onProgress' | 'memoryLimit' | 'signal'> = {},
): Promise<EnvironmentMap> {
  const budget = new Budget(checkObject('options', options));
  const sourceOptions = { ...checkSourceOptions(options), kind: PANORAMA, allowOutside: false, budget };
  let name = options.name ?? nameOfSource(source, PANORAMA);
  try {
    const file = await openSource(source, sourceOptions);
    name = options.name ?? file.name ?? name;
    rejectStandIn(file.bytes);
    return await decode(file.bytes);
  } catch (error) {
    throw errorAbout(name, error);
  }
}

async function decode(bytes: Uint8Array): Promise<EnvironmentMap> {
  if (hasSignature(bytes, '#?')) return (await import('./radiance.js')).decodeRadiance(bytes);
  if (hasSignature(bytes, 'v/1\x01')) return (await import('./exr.js')).decodeExr(bytes);
  const format = imageFormatOf(bytes);
  if (!format || format === 'KTX2') throw new Error('this is not a Radiance HDR, EXR, PNG, JPEG or WebP image');
  return decodeSrgb(bytes);
}

async function decodeSrgb(bytes: Uint8Array): Promise<EnvironmentMap> {
  const { width, height } = readImageHeader(bytes);
  checkEnvironmentSize(width, height);
  const { data: rgba } = await (await import('../images/index.js')).decodeImage(bytes);
  const linearOfByte = Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));
  const data = new Float32Array(width * height * 3);
  for (let from = 0, to = 0; from < rgba.length; from++) if (from % 4 < 3) data[to++] = linearOfByte[rgba[from]];
  return { width, height, data };
}
