import type { Recorder } from '../commands/recorder.js';
import type { Device } from '../device.js';
import { type TexelFormat, formatRecord, holdsIntegers } from '../images/format.js';
import { type ImageLayout, type ImageShape, countTiles, layOut } from '../images/layout.js';
import { type Rows, writeLevel } from '../images/rows.js';
import { type Range, Resource } from './resource.js';

/** A larger image may well stay mostly unused, and then takes up no memory. So may samples, depth and stencil in tiles. */
const MOST_TOUCHED_AHEAD = 32 * 2 ** 20;

/** The block of one image, or of several that are made and freed together. */
export class ImageStorage extends Resource {
  readonly images: readonly Image[];
  private decodedBlock = 0;

  constructor(recorder: Recorder, shapes: readonly ImageShape[], owner?: object, purpose?: string) {
    const [{ format, width, height }] = shapes;
    const layouts = shapes.map(layOut);
    formatRecord(recorder.device, format);
    const bytes = layouts.reduce((sum, layout) => sum + layout.bytes, 0);
    super(recorder, bytes, purpose ?? `a ${width}×${height} image`, owner);
    if (layouts[0].rows && bytes <= MOST_TOUCHED_AHEAD) this.device.pool.touchAhead(this.address, bytes);
    let offset = 0;
    this.images = layouts.map((layout) => new Image(this, layout, (offset += layout.bytes) - layout.bytes));
  }

  /** For sRGB: a block of twice the size, for the texels as linear shorts. */
  get decodedAddress(): number {
    return (this.decodedBlock ||= this.derive(this.recorder.memory.allocate(2 * this.bytes, 'decoded sRGB texels')));
  }

  protected override *rangesInUse(contents: Uint8Array): Generator<Range, void, void> {
    for (const image of this.images) yield* image.rangesInUse(contents);
  }

  protected override forgetDerived(): void {
    this.decodedBlock = 0;
    for (const image of this.images) image.isDecoded = false;
  }
}

export const createImage = (recorder: Recorder, shape: ImageShape, owner?: object, purpose?: string): Image =>
  new ImageStorage(recorder, [shape], owner, purpose).images[0];

/**
 * One mipmap level of a texture, or of one face of a cube; or something that is only drawn to. Depth and stencil are an
 * image each. What it says of its contents, and its planes of theirs, is as of the commands that have run.
 */
export class Image {
  readonly format: TexelFormat;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly samples: 1 | 4;
  /** Whether every texel is in memory, and the borders agree with them; and whether the decoded texels do. */
  hasBorders = false;
  isDecoded = false;
  private readonly planes: Plane[] = [];

  constructor(
    readonly storage: ImageStorage,
    readonly layout: ImageLayout,
    private readonly offset: number,
  ) {
    ({
      format: this.format,
      width: this.width,
      height: this.height,
      layers: this.layers,
      samples: this.samples,
    } = layout);
  }

  get address(): number {
    return this.storage.address + this.offset;
  }

  get decodedAddress(): number {
    return this.storage.decodedAddress + 2 * this.offset;
  }

  /** A view of its memory, which holds until the next call on any queue. */
  get contents(): Uint8Array {
    const { address } = this;
    return this.storage.device.heap.u8.subarray(address, address + this.layout.bytes);
  }

  /** The same object each time. */
  plane(layer = 0): Plane {
    return (this.planes[layer] ??= new Plane(this, layer));
  }

  noteChange(): void {
    this.hasBorders = this.isDecoded = false;
  }

  dispose(): void {
    this.storage.dispose();
  }

  /** In the contents of its storage: all but what is only fast-cleared. */
  *rangesInUse(contents: Uint8Array): Generator<Range, void, void> {
    const { rows, width, height, tileBytes, layerBytes, bytes } = this.layout;
    const drawn = this.planes.filter((plane) => !plane.isFastCleared);
    if (rows) return yield [this.offset, this.offset + (drawn.length > 0 ? bytes : 0)];
    const tileCount = countTiles(width, height);
    for (const { layer } of drawn) {
      const tiles = this.offset + layer * layerBytes;
      const clearFlags = tiles + tileCount * tileBytes;
      yield [clearFlags, clearFlags + tileCount];
      for (let tile = 0; tile < tileCount; tile++)
        if (!contents[clearFlags + tile]) yield [tiles + tile * tileBytes, tiles + (tile + 1) * tileBytes];
    }
  }
}

/** One layer of an image: what a pass can draw to. */
export class Plane {
  readonly layout: ImageLayout;
  /** The texels of its last fast clear, as many as a vector holds. */
  readonly clearValue = new Uint32Array(4);
  /** Whether all of it counts as `clearValue`, whatever its memory holds. */
  isFastCleared = true;

  /** It starts as zeros, but depth as 1. */
  constructor(
    readonly image: Image,
    readonly layer: number,
  ) {
    this.layout = image.layout;
    this.fastClear([image.format.kind === 'depth' ? 1 : 0]);
  }

  get device(): Device {
    return this.image.storage.device;
  }

  get address(): number {
    return this.image.address + this.layer * this.layout.layerBytes;
  }

  /** The address of its `Format`. */
  get format(): number {
    return formatRecord(this.device, this.layout.format);
  }

  /** Costs nothing until a tile is drawn to or read. Channels that are not given are 0. */
  fastClear(value: ArrayLike<number>): void {
    const { heap, core, vector } = this.device;
    this.writeValue(vector, value);
    core.encodeClearValue(this.format, vector);
    for (let word = 0; word < 4; word++) this.clearValue[word] = heap.word(vector + word * 4);
    this.isFastCleared = true;
    this.image.noteChange();
  }

  /** All of its texels are in memory, or are about to be put there. */
  noteWrite(): void {
    this.isFastCleared = false;
    this.image.noteChange();
  }

  /** Writes four channels as a shader would give them for this format. */
  writeValue(address: number, value: ArrayLike<number>): void {
    const { heap } = this.device;
    const values = holdsIntegers(this.layout.format) ? heap.u32 : heap.f32;
    // Adding zero turns −0, which the depth test would misread, into 0.
    for (let channel = 0; channel < 4; channel++) values[(address >>> 2) + channel] = (value[channel] ?? 0) + 0;
  }

  /** For a plane that is stored by rows. Returns the record's address. */
  writeLevel(record: number): number {
    writeLevel(this.device.heap, record, this.layout.rows as Rows, this.address, this.format);
    return record;
  }
}

/** Its image, if it is that one's only layer. */
export const wholeImageOf = ({ image }: Plane): Image[] => (image.layers === 1 ? [image] : []);
