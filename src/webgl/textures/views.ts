// What a sampler sees of a texture.
import { Compare, type Image, type Queue, type TextureView } from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';
import { type NumberKind, numberKindOf } from '../formats/format.js';
import { sizedFormat } from '../formats/table.js';
import { DEFAULT_SAMPLING, type Sampling, blendsTexels, deviceSampler, usesMipmaps } from './sampling.js';
import { CUBE, FLAT, LAYERED, type Target, VOLUME, hasPowerOfTwoSides } from './targets.js';
import type { Chain, Texture } from './texture.js';

export interface SamplerType {
  readonly target: Target;
  readonly yields: NumberKind | 'shadow';
}

export const SAMPLER_TYPES = new Map<number, SamplerType>([
  [GL.SAMPLER_2D, { target: FLAT, yields: 'float' }],
  [GL.SAMPLER_CUBE, { target: CUBE, yields: 'float' }],
  [GL.SAMPLER_3D, { target: VOLUME, yields: 'float' }],
  [GL.SAMPLER_2D_ARRAY, { target: LAYERED, yields: 'float' }],
  [GL.INT_SAMPLER_2D, { target: FLAT, yields: 'int' }],
  [GL.INT_SAMPLER_CUBE, { target: CUBE, yields: 'int' }],
  [GL.INT_SAMPLER_3D, { target: VOLUME, yields: 'int' }],
  [GL.INT_SAMPLER_2D_ARRAY, { target: LAYERED, yields: 'int' }],
  [GL.UNSIGNED_INT_SAMPLER_2D, { target: FLAT, yields: 'uint' }],
  [GL.UNSIGNED_INT_SAMPLER_CUBE, { target: CUBE, yields: 'uint' }],
  [GL.UNSIGNED_INT_SAMPLER_3D, { target: VOLUME, yields: 'uint' }],
  [GL.UNSIGNED_INT_SAMPLER_2D_ARRAY, { target: LAYERED, yields: 'uint' }],
  [GL.SAMPLER_2D_SHADOW, { target: FLAT, yields: 'shadow' }],
  [GL.SAMPLER_CUBE_SHADOW, { target: CUBE, yields: 'shadow' }],
  [GL.SAMPLER_2D_ARRAY_SHADOW, { target: LAYERED, yields: 'shadow' }],
]);

const AS_IN_OPENGL = { decodesSrgb: true, buildsMipmaps: false };

export interface View {
  readonly yields: SamplerType['yields'];
  readonly whole: TextureView;
  /** A bit for each level that filtering may read, and for each that `whole` has. */
  readonly filteredLevels: number;
  readonly allLevels: number;
  /** Without the levels that only texelFetch reaches, for while one of those is drawn to. */
  readonly filtered: TextureView;
}

function comparesDepth({ surface }: Chain, sampling: Sampling): boolean {
  return surface.format.depthBits > 0 && sampling.compareMode !== GL.NONE;
}

function isComplete(context: Context, chain: Chain, sampling: Sampling): boolean {
  const { surface, base, last, lastGood } = chain;
  if (last < base || (usesMipmaps(sampling) && lastGood < last)) return false;
  if (blendsTexels(sampling) && !comparesDepth(chain, sampling) && !surface.format.filters(context)) return false;
  if (context.version === 2 || hasPowerOfTwoSides(surface)) return true;
  return !usesMipmaps(sampling) && sampling.wrapS === GL.CLAMP_TO_EDGE && sampling.wrapT === GL.CLAMP_TO_EDGE;
}

function makeView(texture: Texture, chain: Chain, sampling: Sampling): View {
  const { type, faces } = texture.target!;
  const { base, lastGood } = chain;
  const lastFiltered = usesMipmaps(sampling) ? lastGood : base;
  const sampler = deviceSampler(sampling);
  const upTo = (last: number): TextureView => {
    const images: Image[] = [];
    for (let face = 0; face < faces; face++) {
      for (let level = base; level <= last; level++) images.push(texture.surfaceAt(face, level)!.image!);
    }
    return { type, images, filteredLevels: lastFiltered - base + 1, sampler, ...AS_IN_OPENGL };
  };
  const whole = upTo(lastGood);
  return {
    yields: comparesDepth(chain, sampling) ? 'shadow' : numberKindOf(chain.surface.format),
    whole,
    filteredLevels: (2 << lastFiltered) - (1 << base),
    allLevels: (2 << lastGood) - (1 << base),
    filtered: lastFiltered === lastGood ? whole : upTo(lastFiltered),
  };
}

/** Undefined if the texture is incomplete. That is not cached, since enabling an extension may change it. */
export function viewOf(texture: Texture, sampling: Sampling): View | undefined {
  let view = texture.views?.get(sampling);
  if (view) return view;
  const { chain } = texture;
  if (!chain || !isComplete(texture.context, chain, sampling)) return undefined;
  view = makeView(texture, chain, sampling);
  (texture.views ??= new WeakMap()).set(sampling, view);
  return view;
}

/** Without alpha, new storage reads as 0, 0, 0, 1. */
const BLANK_FORMATS = { float: GL.RGB8, int: GL.RGB32I, uint: GL.RGB32UI, shadow: GL.DEPTH_COMPONENT16 };

/** What stands in for a texture that is incomplete, or missing. */
export function makeBlankView(queue: Queue, { target, yields }: SamplerType): TextureView {
  const image = queue.createImage({
    format: sizedFormat(BLANK_FORMATS[yields]).texels,
    width: 1,
    height: 1,
    use: 'texture',
  });
  const nearest = deviceSampler({ ...DEFAULT_SAMPLING, magFilter: GL.NEAREST, minFilter: GL.NEAREST });
  const images = new Array<Image>(target.faces).fill(image);
  return {
    type: target.type,
    images,
    filteredLevels: 1,
    sampler: { ...nearest, compare: Compare.Never },
    ...AS_IN_OPENGL,
  };
}
