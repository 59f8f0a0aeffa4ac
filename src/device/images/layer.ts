import type { Device } from '../device.js';
import { SPLIT_FLAG_BYTES, TILE_SIZE } from '../generated/layout.js';
import { type TexelFormat, formatRecord, holdsIntegers, isColor, texelShiftOf } from './format.js';
import { type Rows, borderedRows, pictureRows, writeLevel } from './rows.js';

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

/** How the layers of an image lie in its block: by rows, or by tiles that are followed by their blank flags. */
export interface ImageLayout extends Required<ImageShape> {
  rows: Rows | undefined;
  tileBytes: number;
  layerBytes: number;
  bytes: number;
}

export const countTiles = (width: number, height: number): number =>
  Math.ceil(width / TILE_SIZE) * Math.ceil(height / TILE_SIZE);

export function layOut({ format, width, height, layers = 1, samples = 1, use }: ImageShape): ImageLayout {
  const shape = { format, width, height, layers, samples, use };
  const shift = texelShiftOf(format);
  if (use !== 'target' || (samples === 1 && isColor(format))) {
    const rows = (use === 'texture' ? borderedRows : pictureRows)(width, height, layers, shift);
    return { ...shape, rows, tileBytes: 0, layerBytes: rows.layerBytes, bytes: rows.bytes };
  }
  const tileBytes = ((TILE_SIZE * TILE_SIZE * samples) << shift) + (isColor(format) ? SPLIT_FLAG_BYTES : 0);
  const layerBytes = Math.ceil((countTiles(width, height) * (tileBytes + 1)) / 64) * 64;
  return { ...shape, rows: undefined, tileBytes, layerBytes, bytes: layers * layerBytes };
}

/** Where something lies. */
export interface Site {
  readonly device: Device;
  readonly address: number;
}

/** One layer of an image in the device's memory: what a pass can draw to. */
export class Layer {
  /** The texels of whatever is blank, as many as a vector holds. */
  readonly blank = new Uint32Array(4);
  /** Whether all of it is blank, though its memory does not say so yet. */
  isBlank = true;

  /** It starts as zeros, but depth as 1. `site` is that of the whole image, and may change. */
  constructor(
    private readonly site: Site,
    readonly layout: ImageLayout,
    readonly layer = 0,
  ) {
    this.clear([layout.format.kind === 'depth' ? 1 : 0]);
  }

  protected get device(): Device {
    return this.site.device;
  }

  get address(): number {
    return this.site.address + this.layer * this.layout.layerBytes;
  }

  /** The address of its `Format`. */
  get format(): number {
    return formatRecord(this.device, this.layout.format);
  }

  /** Costs nothing until a tile is drawn to or read. Channels that are not given are 0. */
  clear(value: ArrayLike<number>): void {
    const { heap, core, vector } = this.device;
    this.writeValue(vector, value);
    core.encodeBlank(this.format, vector);
    for (let word = 0; word < 4; word++) this.blank[word] = heap.word(vector + word * 4);
    this.isBlank = true;
  }

  /** Writes four channels as a shader would give them for this format. */
  writeValue(address: number, value: ArrayLike<number>): void {
    const { heap } = this.device;
    const values = holdsIntegers(this.layout.format) ? heap.u32 : heap.f32;
    // Adding zero turns −0, which the depth test would misread, into 0.
    for (let channel = 0; channel < 4; channel++) values[(address >>> 2) + channel] = (value[channel] ?? 0) + 0;
  }

  /** For a layer that is stored by rows. Returns the record's address. */
  writeLevel(record: number): number {
    writeLevel(this.device.heap, record, this.layout.rows as Rows, this.address, this.format);
    return record;
  }
}
