// What a sampler sees of a texture.
import { Compare, type Image, type Queue, type TextureView } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { type NumberKind, numberKindOf } from '../formats/format.js';
import { sizedFormat } from '../formats/table.js';
import { DEFAULT_SAMPLING, type Sampling, blendsTexels, deviceSampler, usesMipmaps } from './sampling.js';
import { TEXTURE_CUBE, TEXTURE_2D, TEXTURE_2D_ARRAY, type Target, TEXTURE_3D, hasPowerOfTwoSides } from './targets.js';
import type { MipChain, Texture } from './texture.js';

export interface SamplerType {
  readonly target: Target;
  readonly sampledType: NumberKind | 'shadow';
}

export const SAMPLER_TYPES = new Map<number, SamplerType>([
  [GL.SAMPLER_2D, { target: TEXTURE_2D, sampledType: 'float' }],
  [GL.SAMPLER_CUBE, { target: TEXTURE_CUBE, sampledType: 'float' }],
  [GL.SAMPLER_3D, { target: TEXTURE_3D, sampledType: 'float' }],
  [GL.SAMPLER_2D_ARRAY, { target: TEXTURE_2D_ARRAY, sampledType: 'float' }],
  [GL.INT_SAMPLER_2D, { target: TEXTURE_2D, sampledType: 'int' }],
  [GL.INT_SAMPLER_CUBE, { target: TEXTURE_CUBE, sampledType: 'int' }],
  [GL.INT_SAMPLER_3D, { target: TEXTURE_3D, sampledType: 'int' }],
  [GL.INT_SAMPLER_2D_ARRAY, { target: TEXTURE_2D_ARRAY, sampledType: 'int' }],
  [GL.UNSIGNED_INT_SAMPLER_2D, { target: TEXTURE_2D, sampledType: 'uint' }],
  [GL.UNSIGNED_INT_SAMPLER_CUBE, { target: TEXTURE_CUBE, sampledType: 'uint' }],
  [GL.UNSIGNED_INT_SAMPLER_3D, { target: TEXTURE_3D, sampledType: 'uint' }],
  [GL.UNSIGNED_INT_SAMPLER_2D_ARRAY, { target: TEXTURE_2D_ARRAY, sampledType: 'uint' }],
  [GL.SAMPLER_2D_SHADOW, { target: TEXTURE_2D, sampledType: 'shadow' }],
  [GL.SAMPLER_CUBE_SHADOW, { target: TEXTURE_CUBE, sampledType: 'shadow' }],
  [GL.SAMPLER_2D_ARRAY_SHADOW, { target: TEXTURE_2D_ARRAY, sampledType: 'shadow' }],
]);

const AS_IN_OPENGL = { encodesSrgb: false, buildsMipmaps: false };

export interface View {
  readonly sampledType: SamplerType['sampledType'];
  readonly whole: TextureView;
  /** A bit for each level that filtering may read, and for each that `whole` has. */
  readonly filteredLevels: number;
  readonly allLevels: number;
  /** Without the levels that only texelFetch reaches, for while one of those is drawn to. */
  readonly filtered: TextureView;
}

const readsStencil = (texture: Texture, { subresource }: MipChain): boolean =>
  texture.showsStencil && subresource.format.stencilBits > 0;

function comparesDepth({ subresource }: MipChain, sampling: Sampling): boolean {
  return subresource.format.depthBits > 0 && sampling.compareMode !== GL.NONE;
}

export function sampledTypeOf(texture: Texture, chain: MipChain, sampling: Sampling): SamplerType['sampledType'] {
  if (readsStencil(texture, chain)) return 'uint';
  return comparesDepth(chain, sampling) ? 'shadow' : numberKindOf(chain.subresource.format);
}

function isComplete(texture: Texture, chain: MipChain, sampling: Sampling): boolean {
  const { context } = texture;
  const { subresource, base, last, lastComplete } = chain;
  if (last < base || (usesMipmaps(sampling) && lastComplete < last)) return false;
  if (blendsTexels(sampling) && readsStencil(texture, chain)) return false;
  if (blendsTexels(sampling) && !comparesDepth(chain, sampling) && !subresource.format.filters(context)) return false;
  if (context.version === 2 || hasPowerOfTwoSides(subresource)) return true;
  return !usesMipmaps(sampling) && sampling.wrapS === GL.CLAMP_TO_EDGE && sampling.wrapT === GL.CLAMP_TO_EDGE;
}

function makeView(texture: Texture, chain: MipChain, sampling: Sampling): View {
  const { type, faces } = texture.target!;
  const { base, lastComplete } = chain;
  const lastFiltered = usesMipmaps(sampling) ? lastComplete : base;
  const sampler = deviceSampler(sampling);
  const plane = readsStencil(texture, chain) ? 'stencil' : 'image';
  const isLuminance = texture.context.version === 1 && chain.subresource.format.depthBits > 0;
  const upTo = (last: number): TextureView => {
    const images: Image[] = [];
    for (let face = 0; face < faces; face++) {
      for (let level = base; level <= last; level++) images.push(texture.subresourceAt(face, level)![plane]!);
    }
    return { type, images, filteredLevels: lastFiltered - base + 1, sampler, isLuminance, ...AS_IN_OPENGL };
  };
  const whole = upTo(lastComplete);
  return {
    sampledType: sampledTypeOf(texture, chain, sampling),
    whole,
    filteredLevels: (2 << lastFiltered) - (1 << base),
    allLevels: (2 << lastComplete) - (1 << base),
    filtered: lastFiltered === lastComplete ? whole : upTo(lastFiltered),
  };
}

/** Undefined if the texture is incomplete. That is not cached, since enabling an extension may change it. */
export function viewOf(texture: Texture, sampling: Sampling): View | undefined {
  let view = texture.views?.get(sampling);
  if (view) return view;
  const { chain } = texture;
  if (!chain || !isComplete(texture, chain, sampling)) return undefined;
  view = makeView(texture, chain, sampling);
  (texture.views ??= new WeakMap()).set(sampling, view);
  return view;
}

/** Without alpha, new storage reads as 0, 0, 0, 1. */
const INCOMPLETE_FORMATS = { float: GL.RGB8, int: GL.RGB32I, uint: GL.RGB32UI, shadow: GL.DEPTH_COMPONENT16 };

/** What a sampler reads when its texture is incomplete or missing. */
export function makeIncompleteView(queue: Queue, { target, sampledType }: SamplerType): TextureView {
  const image = queue.createImage({
    format: sizedFormat(INCOMPLETE_FORMATS[sampledType]).texels,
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
