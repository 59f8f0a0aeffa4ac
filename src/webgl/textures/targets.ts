// The four kinds of texture, their limits, and the names that calls give them.
import { MAX_SIDE, TextureType } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidValue } from '../api/errors.js';
import type { Context } from '../context/context.js';
import type { Size } from '../formats/subresource.js';

export const MAX_DEPTH = 2048;

export interface Target {
  readonly name: number;
  readonly type: TextureType;
  readonly faces: 1 | 6;
  readonly is3d: boolean;
  readonly maxSide: number;
}

export const TEXTURE_2D: Target = {
  name: GL.TEXTURE_2D,
  type: TextureType.Flat,
  faces: 1,
  is3d: false,
  maxSide: MAX_SIDE,
};
export const TEXTURE_CUBE: Target = { ...TEXTURE_2D, name: GL.TEXTURE_CUBE_MAP, type: TextureType.Cube, faces: 6 };
export const TEXTURE_2D_ARRAY: Target = {
  ...TEXTURE_2D,
  name: GL.TEXTURE_2D_ARRAY,
  type: TextureType.Layered,
  is3d: true,
};
export const TEXTURE_3D: Target = {
  ...TEXTURE_2D_ARRAY,
  name: GL.TEXTURE_3D,
  type: TextureType.Volume,
  maxSide: MAX_DEPTH,
};

/** For calls on a whole texture. */
export function checkTarget(context: Context, name: number): Target {
  if (name === TEXTURE_2D.name) return TEXTURE_2D;
  if (name === TEXTURE_CUBE.name) return TEXTURE_CUBE;
  if (context.version === 2 && name === TEXTURE_2D_ARRAY.name) return TEXTURE_2D_ARRAY;
  if (context.version === 2 && name === TEXTURE_3D.name) return TEXTURE_3D;
  invalidEnum('unknown texture target');
}

/** For calls on one image, which name a cube's face and not the cube. */
export function checkImageTarget(name: number, is3d: boolean): { target: Target; face: number } {
  const face = name - GL.TEXTURE_CUBE_MAP_POSITIVE_X;
  if (!is3d && face >= 0 && face < TEXTURE_CUBE.faces) return { target: TEXTURE_CUBE, face };
  const target = [TEXTURE_2D, TEXTURE_2D_ARRAY, TEXTURE_3D].find((known) => known.name === name && known.is3d === is3d);
  return { target: target ?? invalidEnum('the target does not fit this call'), face: 0 };
}

/** How many levels a whole chain has that starts at this size. */
export function levelCount(target: Target, { width, height, depth }: Size): number {
  return 32 - Math.clz32(Math.max(width, height, target === TEXTURE_3D ? depth : 0));
}

export function maxLevels({ maxSide }: Target): number {
  return 32 - Math.clz32(maxSide);
}

export function mipSize(target: Target, { width, height, depth }: Size, levels: number): Size {
  const halve = (side: number) => Math.max(side >> levels, 1);
  return { width: halve(width), height: halve(height), depth: target === TEXTURE_3D ? halve(depth) : depth };
}

export function hasPowerOfTwoSides({ width, height }: Size): boolean {
  return (width & (width - 1)) === 0 && (height & (height - 1)) === 0;
}

export function checkLevel(target: Target, level: number): void {
  if (level < 0 || level >= maxLevels(target)) invalidValue('the level is out of range');
}

export function checkNotNegative({ width, height, depth }: Size): void {
  if (width < 0 || height < 0 || depth < 0) invalidValue('the size is negative');
}

/** For an image that is to be made. */
export function checkImageSize(context: Context, target: Target, level: number, size: Size, border: number): void {
  checkNotNegative(size);
  const { width, height, depth } = size;
  if (Math.max(width, height) > target.maxSide >> level || depth > MAX_DEPTH >> (target === TEXTURE_3D ? level : 0)) {
    invalidValue('the size is too large');
  }
  if (target === TEXTURE_CUBE && width !== height) invalidValue("a cube's faces must be square");
  if (border !== 0) invalidValue('the border must be 0');
  if (context.version === 1 && level > 0 && !hasPowerOfTwoSides(size)) {
    invalidValue("a mipmap's sides must be powers of two");
  }
}
