// How an image lies in memory.
import { EXPANDED_FLAG_BYTES, TILE_SIZE } from '../generated/layout.js';
import { type TexelFormat, isColor, texelShiftOf } from './format.js';
import { type Rows, borderedRows, pictureRows } from './rows.js';

export interface ImageShape {
  format: TexelFormat;
  width: number;
  height: number;
  /** Default 1. */
  layers?: number;
  samples?: 1 | 4;
  /** A texture can be sampled, and a picture read as it lies. A target is only drawn to, copied, read and written. */
  use: 'texture' | 'picture' | 'target';
}

/** How the layers of an image lie in its block: by rows, or by tiles that are followed by their clear flags. */
export interface ImageLayout extends Required<ImageShape> {
  rows: Rows | undefined;
  tileBytes: number;
  layerBytes: number;
  bytes: number;
}

export const countTiles = (width: number, height: number): number =>
  Math.ceil(width / TILE_SIZE) * Math.ceil(height / TILE_SIZE);

export const countLevels = (width: number, height: number): number => 32 - Math.clz32(Math.max(width, height));

export function layOut({ format, width, height, layers = 1, samples = 1, use }: ImageShape): ImageLayout {
  const shape = { format, width, height, layers, samples, use };
  const shift = texelShiftOf(format);
  if (use !== 'target' || (samples === 1 && isColor(format))) {
    const rows = (use === 'texture' ? borderedRows : pictureRows)(width, height, layers, shift);
    return { ...shape, rows, tileBytes: 0, layerBytes: rows.layerBytes, bytes: rows.bytes };
  }
  const tileBytes = ((TILE_SIZE * TILE_SIZE * samples) << shift) + (isColor(format) ? EXPANDED_FLAG_BYTES : 0);
  const layerBytes = Math.ceil((countTiles(width, height) * (tileBytes + 1)) / 64) * 64;
  return { ...shape, rows: undefined, tileBytes, layerBytes, bytes: layers * layerBytes };
}
