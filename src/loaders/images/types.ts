import type { Budget } from '../budget.js';

export type ImageFormat = 'PNG' | 'JPEG' | 'WebP' | 'KTX2' | 'GIF' | 'BMP' | 'TIFF' | 'TGA';

export type Size = [width: number, height: number];

export interface ImageHeader {
  format: ImageFormat;
  width: number;
  height: number;
}

export interface ImageFile {
  bytes: Uint8Array;
  width: number;
  height: number;
  budget: Budget;
  /** Names the image when memory runs out. */
  purpose: string;
}

/** Gives RGBA8, top row first, which the budget has already paid for. */
export type Decode = (file: ImageFile) => Promise<Uint8Array>;
