// Images and a sampler, as a draw sees them.
import type { Dispatches } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import { Level, FetchMode, Texture, TextureType } from '../generated/layout.js';
import type { Pass } from '../passes/pass.js';
import { type Image, ImageStorage } from '../resources/image.js';
import type { TexelFormat } from './format.js';
import { decodeSrgb, fillCube, resolveFastClears, shrink } from './jobs.js';
import { countLevels } from './layout.js';
import { type Rows, widenedRows, writeLevel } from './rows.js';
import { type Sampler, TRILINEAR, fetchModeOf, writeTexture } from './sampler.js';

/** Never changed once a draw has had it: a pass knows it by its identity. */
export interface TextureView {
  readonly type: TextureType;
  /** From the base level on; a cube has all levels of +x, then of −x and so on. */
  readonly images: readonly Image[];
  /** How many of each face's levels filtering may use: 1 without a mipmap filter. texelFetch and textureSize reach all. */
  readonly filteredLevels: number;
  readonly sampler: Readonly<Sampler>;
  /** sRGB texels are always decoded before they are filtered. This says whether the result is encoded again. */
  readonly encodesSrgb: boolean;
  /** Whether a depth shows in red, green and blue, and not in red alone. */
  readonly isLuminance?: boolean;
  /** Whether the first pass that samples it makes its other levels from the first. */
  readonly buildsMipmaps: boolean;
  /** For a cube: what that pass makes it from. A flat source is a panorama. A cube is blurred, more for each level. */
  readonly source?: TextureView;
}

export interface TextureShape {
  type: TextureType.Flat | TextureType.Cube;
  format: TexelFormat;
  width: number;
  height: number;
  /** Default: down to one texel. */
  levelCount?: number;
  sampler?: Sampler;
  source?: TextureView;
}

const countFaces = (type: TextureType): number => (type === TextureType.Cube ? 6 : 1);

/** A texture whose images share one storage, and whose first level is written once. */
export function createTexture(recorder: Recorder, shape: TextureShape, owner?: object, purpose?: string): TextureView {
  const { type, format, width, height, levelCount = countLevels(width, height), sampler = TRILINEAR, source } = shape;
  const shapes = Array.from({ length: countFaces(type) * levelCount }, (_, index) => {
    const level = index % levelCount;
    return { format, width: width >> level || 1, height: height >> level || 1, use: 'texture' } as const;
  });
  const { images } = new ImageStorage(recorder, shapes, owner, purpose);
  return { type, images, filteredLevels: levelCount, sampler, encodesSrgb: true, buildsMipmaps: true, source };
}

const isSrgb = (view: TextureView): boolean => view.images[0].format.kind === 'srgb';

/** Writes a `Texture` record of the images as they are stored, or as they are decoded. */
function storeTexture(pass: Pass, view: TextureView, decodes = false): number {
  const { type, images, filteredLevels, sampler, isLuminance } = view;
  const levels = pass.reserve(images.length * Level.BYTES);
  const record = pass.reserve(Texture.BYTES);
  images.forEach((image, index) => {
    const level = levels + index * Level.BYTES;
    image.storage.useInPass();
    if (!decodes) image.plane().writeLevel(level);
    else
      writeLevel(pass.heap, level, widenedRows(image.layout.rows as Rows), image.decodedAddress, image.plane().format);
  });
  const fetchMode = decodes ? FetchMode.Shorts : fetchModeOf(images[0].format);
  const levelCount = images.length / countFaces(type);
  const encodesSrgb = decodes && view.encodesSrgb;
  const texture = { type, levels, levelCount, filteredLevels, fetchMode, encodesSrgb, isLuminance };
  writeTexture(pass.device, record, texture, sampler);
  return record;
}

/**
 * Brings mipmaps, borders and decoded texels up to date. `stored` is the record of the images as they are stored, and
 * `source` that of the view's source.
 */
function* prepareTexture(view: TextureView, stored: number, source?: number): Dispatches {
  const { type, images } = view;
  const levelCount = images.length / countFaces(type);
  for (let level = 0; level < levelCount; level++) {
    if (images.every(({ hasBorders }) => hasBorders)) break;
    const faces = images.filter((_, index) => index % levelCount === level);
    if (faces.every(({ hasBorders }) => hasBorders)) continue;
    if (view.source?.type === TextureType.Cube) yield* fillCube('blurPanorama', source!, stored, level, faces);
    else if (source && level === 0) yield* fillCube('projectPanorama', source, stored, level, faces);
    else {
      for (const [face, image] of faces.entries()) {
        if (view.buildsMipmaps && level > 0) yield* shrink(images[face * levelCount + level - 1], image);
        else yield* resolveFastClears(image);
      }
    }
    images[0].storage.device.core.fillBorders(stored, level);
    // One face's change reaches the borders of the others.
    for (const image of faces) [image.hasBorders, image.isDecoded] = [true, false];
  }
  for (const image of isSrgb(view) ? images : []) {
    if (!image.isDecoded) yield* decodeSrgb(image);
    image.isDecoded = true;
  }
}

function openView(pass: Pass, view: TextureView): number {
  const source = view.source && sampleIn(pass, view.source);
  const stored = storeTexture(pass, view);
  const sampled = isSrgb(view) ? storeTexture(pass, view, true) : stored;
  pass.reads.push(...view.images);
  pass.preparations.push(() => prepareTexture(view, stored, source));
  return sampled;
}

/** The `Texture` record for a draw of the pass, which draws to none of the view's images. */
export const sampleIn = (pass: Pass, view: TextureView): number =>
  pass.recordOf(view) ?? pass.remember(view, openView(pass, view));
