import type { Document, GLTF, Texture, TextureInfo } from '@gltf-transform/core';
import type { Transform } from '@gltf-transform/extensions';
import type { MaterialMap, TextureData } from 'rastrum';
import { cos, sin } from '../../trigonometry.js';
import { readImageHeader } from '../images/header.js';
import { decodeImage, type Image } from '../images/index.js';
import { memoize } from '../../memoize.js';
import { isDataUrl } from '../sources/data-url.js';
import type { ReadContext } from '../types.js';
import { readImageFile } from './resources.js';

const MAX_DECODED_BYTES = 3 * 2 ** 30;

// Each table is keyed by glTF's number for the value.
const WRAPS: Record<number, TextureData['wrapS']> = { 10497: 'repeat', 33071: 'clamp', 33648: 'mirror' };
const MAG_FILTERS: Record<number, TextureData['magFilter']> = { 9728: 'nearest', 9729: 'linear' };
const MIN_FILTERS: Record<number, TextureData['minFilter']> = {
  ...MAG_FILTERS,
  9984: 'nearest-mipmap-nearest',
  9985: 'linear-mipmap-nearest',
  9986: 'nearest-mipmap-linear',
  9987: 'linear-mipmap-linear',
};

/** Gives nothing, and warns once, if the image is missing or broken. */
export type TextureReader = (texture: Texture, info: TextureInfo) => Promise<TextureData | undefined>;

export function createTextureReader(
  json: GLTF.IGLTF,
  document: Document,
  buffers: readonly Uint8Array[],
  context: ReadContext,
): TextureReader {
  const textures = document.getRoot().listTextures();
  let decodedBytes = 0;

  const imageOf = memoize(async (texture: Texture): Promise<Image | undefined> => {
    const index = textures.indexOf(texture);
    try {
      const file = await readImageFile(json, index, buffers, context);
      const { width, height } = readImageHeader(file);
      if (decodedBytes + width * height * 4 > MAX_DECODED_BYTES)
        throw new RangeError(`a model's images may take ${MAX_DECODED_BYTES / 2 ** 30} GiB once decoded`);
      decodedBytes += width * height * 4;
      return await decodeImage(file);
    } catch (error) {
      const { uri, name } = json.images?.[index] ?? {};
      const label = (typeof uri === 'string' && !isDataUrl(uri) ? uri : name) || `number ${index}`;
      context.warn(
        `${json.images?.[index] ? `texture ${label}` : 'a texture'} was left out: ${(error as Error).message}`,
      );
      return undefined;
    }
  });

  const samplingsOf = memoize<Image, Map<string, TextureData>>(() => new Map());
  return async (texture, info) => {
    const image = await imageOf(texture);
    if (!image) return undefined;
    const sampler = {
      minFilter: MIN_FILTERS[info.getMinFilter() ?? 0] ?? 'linear-mipmap-linear',
      magFilter: MAG_FILTERS[info.getMagFilter() ?? 0] ?? 'linear',
      wrapS: WRAPS[info.getWrapS()],
      wrapT: WRAPS[info.getWrapT()],
    };
    const [samplings, key] = [samplingsOf(image), Object.values(sampler).join()];
    if (!samplings.has(key)) samplings.set(key, { ...image, ...sampler });
    return samplings.get(key);
  };
}

const transformOf = (info: TextureInfo) => info.getExtension<Transform>('KHR_texture_transform');

export const uvSetOf = (info: TextureInfo): number => transformOf(info)?.getTexCoord() ?? info.getTexCoord();

/** Scales, then rotates, then offsets. */
export function readUvTransform(info: TextureInfo): MaterialMap['transform'] {
  const transform = transformOf(info);
  if (!transform) return undefined;
  const [scaleU, scaleV] = transform.getScale();
  const [sine, cosine] = [sin(transform.getRotation()), cos(transform.getRotation())];
  return [cosine * scaleU, -sine * scaleU, sine * scaleV, cosine * scaleV, ...transform.getOffset()];
}
