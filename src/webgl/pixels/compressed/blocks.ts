import { Storage, storageOf, writeTexels } from '../../../device/index.js';
import type { Compression } from '../../formats/format.js';
import { type Box, type Size, type Subresource, isEmpty } from '../../formats/subresource.js';

export function compressedBytes(
  { blockWidth, blockHeight, blockBytes }: Compression,
  { width, height, depth }: Size,
): number {
  return Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight) * depth * blockBytes;
}

/** Texels of 0, 0, 0, 1. */
function blankBlock({ blockWidth, blockHeight }: Compression, storage: Storage): Float32Array {
  const block = new Float32Array(4 * blockWidth * blockHeight);
  for (let alpha = 3; alpha < block.length; alpha += 4) block[alpha] = storage === Storage.Bytes ? 255 : 1;
  return block;
}

/** Gives new storage the one colour that blocks of zeros stand for, which is not always zero. */
export function fillWithZeroBlocks({ format, image, width, height, depth }: Subresource): void {
  const { blockBytes, decode } = format.compression!;
  const storage = storageOf(format.texels);
  const block = blankBlock(format.compression!, storage);
  decode(new Uint8Array(blockBytes), 0, block);
  const texel = storage === Storage.Bytes ? Uint8Array.from(block) : block;
  const words = new Int32Array(texel.buffer, 0, storage === Storage.Vector ? 4 : 1);
  const row = new Int32Array(width * words.length).map((_, word) => words[word % words.length]);
  for (let z = 0; z < depth; z++) {
    writeTexels(image!.plane(z), { x: 0, y: 0, width, height }, ({ i32, origin, rowWords }) => {
      for (let y = 0; y < height; y++) i32.set(row, origin + y * rowWords);
    });
  }
}

/** Decodes as many blocks as cover `box`. Their texels beyond it are dropped. */
export function unpackBlocks(bytes: Uint8Array, subresource: Subresource, box: Box): void {
  if (isEmpty(box)) return;
  const compression = subresource.format.compression!;
  const { blockWidth, blockHeight, blockBytes, decode } = compression;
  const storage = storageOf(subresource.format.texels);
  const channels = storage === Storage.Word ? 1 : 4;
  const block = blankBlock(compression, storage);
  let at = 0;
  for (let z = 0; z < box.depth; z++) {
    writeTexels(subresource.image!.plane(box.z + z), box, ({ u8, f32, origin, rowWords, texelWords }) => {
      const target = storage === Storage.Bytes ? u8 : f32;
      const perWord = storage === Storage.Bytes ? 4 : 1;
      for (let top = 0; top < box.height; top += blockHeight) {
        for (let left = 0; left < box.width; left += blockWidth, at += blockBytes) {
          decode(bytes, at, block);
          const columns = Math.min(blockWidth, box.width - left);
          for (let y = 0; y < Math.min(blockHeight, box.height - top); y++) {
            let to = perWord * (origin + (box.y + top + y) * rowWords + (box.x + left) * texelWords);
            for (let x = 0; x < columns; x++) {
              for (let channel = 0; channel < channels; channel++)
                target[to++] = block[4 * (y * blockWidth + x) + channel];
            }
          }
        }
      }
    });
  }
}
