// The level of a face that a call names.
import { invalidOperation, invalidValue } from '../../api/errors.js';
import type { Context } from '../../context/context.js';
import type { Format } from '../../formats/format.js';
import type { Box, Size, Subresource } from '../../formats/subresource.js';
import { type Target, TEXTURE_3D, checkImageTarget, checkLevel, checkNotNegative } from '../targets.js';
import type { Texture } from '../texture.js';

export interface ImageIndex {
  readonly texture: Texture;
  readonly target: Target;
  readonly face: number;
  readonly level: number;
}

export function checkImageIndex(context: Context, targetName: number, level: number, is3d: boolean): ImageIndex {
  const { target, face } = checkImageTarget(targetName, is3d);
  const texture = context.textures.checkBound(target);
  checkLevel(target, level);
  return { texture, target, face, level };
}

export function checkMutable(texture: Texture): void {
  if (texture.immutableLevels) invalidOperation("the texture's storage is immutable");
}

export function checkFormatFits(target: Target, format: Format): void {
  if (target === TEXTURE_3D && (format.depthBits || format.compression?.allowsVolumes === false)) {
    invalidOperation('a 3D texture cannot have a depth format or a compressed one other than BPTC');
  }
}

export function checkDefined({ texture, face, level }: ImageIndex): Subresource {
  return texture.subresourceAt(face, level) ?? invalidOperation('the level has no image');
}

export function checkInside(box: Box, { width, height, depth }: Size): void {
  checkNotNegative(box);
  if (box.x < 0 || box.y < 0 || box.z < 0) invalidValue('an offset is negative');
  if (box.x + box.width > width || box.y + box.height > height || box.z + box.depth > depth) {
    invalidValue('the region is not inside the image');
  }
}

export function wholeOf({ width, height, depth }: Size): Box {
  return { x: 0, y: 0, z: 0, width, height, depth };
}

/** Storage that is about to be written in full. Keeping what is there spares a stream of frames new memory and new views. */
export function storageToFill({ texture, face, level }: ImageIndex, format: Format, size: Size): Subresource {
  return texture.holds(face, level, format, size)
    ? texture.subresourceAt(face, level)!
    : texture.define(face, level, format, size);
}
