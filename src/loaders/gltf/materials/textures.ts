import type { GLTF } from '@gltf-transform/core';
import type { TextureData } from 'rastrum';
import { memoize, remembered } from '../../../common/memoize.js';
import { readImageHeader } from '../../images/header.js';
import { type Image, decodeImage } from '../../images/index.js';
import { causeOf } from '../../messages.js';
import { isDataUrl, withoutSecrets } from '../../sources/references.js';
import { IMAGE_EXTENSIONS, extensionOf } from '../extensions.js';
import type { OpenFile } from '../resources.js';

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

/** Gives nothing, and warns, if all of the texture's images are missing or broken. */
export type TextureReader = (index: number) => Promise<TextureData | undefined>;

export function createTextureReader({ json, readView, context }: OpenFile): TextureReader {
  const { budget } = context;
  let decodedBytes = 0;

  async function decode({ uri, bufferView }: GLTF.IImage, label: string): Promise<Image> {
    if (!uri && bufferView === undefined) throw new Error('it has neither a uri nor a buffer view');
    const file = uri ? await context.readUri(uri) : readView(bufferView!);
    const { width, height } = readImageHeader(file);
    if (decodedBytes + width * height * 4 > MAX_DECODED_BYTES)
      throw new RangeError(`a model's images may take ${MAX_DECODED_BYTES / 2 ** 30} GiB once decoded`);
    decodedBytes += width * height * 4;
    const image = await decodeImage(file, budget, label);
    if (uri) budget.giveBack(file.length);
    return image;
  }

  /** By where their bytes are, since many images may name the same. */
  const images = new Map<unknown, Promise<Image>>();
  const samplingsOf = memoize<Image, Map<string, TextureData>>(() => new Map());

  return memoize(async (index: number) => {
    const texture = json.textures![index];
    const sources = [...IMAGE_EXTENSIONS.map((name) => extensionOf<GLTF.ITexture>(texture, name)), texture]
      .map((choice) => choice?.source ?? -1)
      .filter((source) => json.images?.[source]);
    if (sources.length === 0) context.warn('a texture was left out: it has no image in a supported format');

    const failures: [label: string, cause: string][] = [];
    let image: Image | undefined;
    for (const source of new Set(sources)) {
      const definition = json.images![source];
      const { uri, bufferView, name } = definition;
      const label = (typeof uri === 'string' && !isDataUrl(uri) ? withoutSecrets(uri) : name) || `number ${source}`;
      try {
        image = await remembered(images, uri || bufferView, () => decode(definition, label));
        break;
      } catch (error) {
        budget.check(error);
        failures.push([label, causeOf(error)]);
      }
    }
    for (const [label, cause] of failures)
      context.warn(`texture ${label} was ${image ? 'replaced by its fallback' : 'left out'}: ${cause}`);
    if (!image) return undefined;

    const { minFilter = 0, magFilter = 0, wrapS = 0, wrapT = 0 } = json.samplers?.[texture.sampler ?? -1] ?? {};
    const sampler = {
      minFilter: MIN_FILTERS[minFilter] ?? 'linear-mipmap-linear',
      magFilter: MAG_FILTERS[magFilter] ?? 'linear',
      wrapS: WRAPS[wrapS] ?? 'repeat',
      wrapT: WRAPS[wrapT] ?? 'repeat',
    };
    return remembered(samplingsOf(image), Object.values(sampler).join(), () => ({ ...image, ...sampler }));
  });
}
