import { DEPTH_PLACE } from '../generated/layout.js';
import { type TexelFormat, formatRecord, isColor } from '../images/format.js';
import { describeDecoding } from '../images/jobs.js';
import { type ImageLayout, type ImageShape, Layer, countTiles, layOut } from '../images/layer.js';
import type { Rows } from '../images/rows.js';
import { type Attachments, attach } from '../passes/attachments.js';
import type { Recorder } from './recorder.js';
import { type Range, Resource } from './resource.js';

/** A larger image may well stay mostly unused, and then takes up no memory. So may samples, depth and stencil in tiles. */
const MOST_TOUCHED_AHEAD = 32 * 2 ** 20;

/** Views of the whole memory. Texel (x, y) starts at word `origin + y * rowWords + x * texelWords`. */
export interface Texels {
  u8: Uint8Array;
  u32: Uint32Array;
  i32: Int32Array;
  f32: Float32Array;
  origin: number;
  /** May be negative. */
  rowWords: number;
  texelWords: 1 | 4;
}

/** One mipmap level of a texture, or of one face of a cube; or a renderbuffer. Depth and stencil are an image each. */
export class Image extends Resource {
  readonly layout: ImageLayout;
  readonly format: TexelFormat;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly samples: 1 | 4;
  /** Whether every texel is in memory, and the borders agree with them. */
  canBeSampled = false;
  private readonly planes: Plane[] = [];
  /** For sRGB that has been sampled: the block of its texels as linear shorts. */
  private decoded = 0;

  constructor(recorder: Recorder, shape: ImageShape, owner: object | undefined) {
    const layout = layOut(shape);
    formatRecord(recorder.device, shape.format);
    super(recorder, layout.bytes, `a ${shape.width}×${shape.height} image`, owner);
    if (layout.rows && layout.bytes <= MOST_TOUCHED_AHEAD) this.device.pool.touchAhead(this.address, layout.bytes);
    this.layout = layout;
    this.format = layout.format;
    this.width = layout.width;
    this.height = layout.height;
    this.layers = layout.layers;
    this.samples = layout.samples;
  }

  /** The same object each time. */
  plane(layer = 0): Plane {
    return (this.planes[layer] ??= new Plane(this.recorder, this, layer));
  }

  noteChange(): void {
    this.canBeSampled = false;
  }

  /** Draws what is pending for it. */
  finish(): void {
    if (this.recorder.pass?.planes.some((plane) => plane?.image === this)) this.recorder.flush();
  }

  /** Also draws what still has to read it. */
  willChange(): void {
    this.finish();
    if (this.recorder.pass?.uses.has(this)) this.recorder.flush();
    this.noteChange();
  }

  /** For an image that is stored by rows: puts every texel into memory. */
  settle(): void {
    this.finish();
    for (let layer = 0; layer < this.layers; layer++) this.plane(layer).settle();
  }

  /** For sRGB. Returns the block of the decoded texels, which are made afresh unless the image `canBeSampled`. */
  decode(): number {
    const { recorder, device, address, layout } = this;
    this.decoded ||= this.derive(device.heap.allocate(2 * layout.bytes, 'decoded sRGB texels'));
    if (!this.canBeSampled) recorder.run('decodeTexels', describeDecoding(device, address, this.decoded, layout.bytes));
    return this.decoded;
  }

  protected override *rangesInUse(contents: Uint8Array): Generator<Range, void, void> {
    const { rows, width, height, tileBytes, layerBytes, bytes } = this.layout;
    const drawn = this.planes.filter((plane) => !plane.isBlank);
    if (rows) return yield [0, drawn.length > 0 ? bytes : 0];
    const tileCount = countTiles(width, height);
    for (const { layer } of drawn) {
      const [tiles, blankFlags] = [layer * layerBytes, layer * layerBytes + tileCount * tileBytes];
      yield [blankFlags, blankFlags + tileCount];
      for (let tile = 0; tile < tileCount; tile++)
        if (!contents[blankFlags + tile]) yield [tiles + tile * tileBytes, tiles + (tile + 1) * tileBytes];
    }
  }

  protected override forgetDerived(): void {
    this.decoded = 0;
    this.noteChange();
  }
}

export class Plane extends Layer {
  constructor(
    private readonly recorder: Recorder,
    readonly image: Image,
    layer: number,
  ) {
    super(image, image.layout, layer);
  }

  /** Samples are resolved. The views hold only inside the callback, which must not call a queue or its resources. */
  read<Result>(use: (texels: Texels) => Result): Result {
    return this.readRows((rows) => use(this.texelsOf(rows)));
  }

  /** `isWhole` promises that every texel gets written. For one sample only. */
  write(isWhole: boolean, fill: (texels: Texels) => void): void {
    this.changeRows(isWhole, (rows) => fill(this.texelsOf(rows)));
  }

  /** Lends the texels by rows: its own, or a resolved copy. */
  readRows<Result>(use: (rows: Layer) => Result): Result {
    this.image.finish();
    if (this.layout.rows) {
      this.settle();
      return use(this);
    }
    return this.withCopy((copy) => {
      this.resolveInto(copy);
      return use(copy);
    });
  }

  changeRows(isWhole: boolean, change: (rows: Layer) => void): void {
    this.image.willChange();
    if (this.layout.rows) {
      if (isWhole) this.isBlank = false;
      this.settle();
      return change(this);
    }
    this.withCopy((copy) => {
      if (!isWhole) this.resolveInto(copy);
      change(copy);
      this.recorder.run('loadTile', attach(this.device, this.placed(this), this.placed(copy)));
    });
  }

  /** For a plane that is stored by tiles. A pending pass resolves each tile as it ends it. */
  resolveInto(copy: Layer): void {
    const { recorder } = this;
    const planes = recorder.pass?.planes;
    if (planes?.includes(this)) recorder.flush(planes.map((plane) => (plane === this ? copy : undefined)));
    else recorder.run('settleTile', attach(this.device, this.placed(this), this.placed(copy)));
  }

  settle(): void {
    if (this.isBlank) this.recorder.run('settleTile', attach(this.device, this.placed(this)));
  }

  /** As the only attachment of a pass. */
  private placed(layer: Layer): Attachments {
    const layers: Layer[] = [];
    layers[isColor(this.layout.format) ? 0 : DEPTH_PLACE] = layer;
    return layers;
  }

  private withCopy<Result>(use: (copy: Layer) => Result): Result {
    const { heap } = this.device;
    const { format, width, height } = this.layout;
    const layout = layOut({ format, width, height, use: 'picture' });
    const block = heap.allocate(layout.bytes, `a copy of a ${width}×${height} image`);
    try {
      return use(new Layer({ device: this.device, address: block }, layout));
    } finally {
      heap.free(block);
    }
  }

  private texelsOf({ layout, address }: Layer): Texels {
    const { u8, u32, i32, f32 } = this.device.heap;
    const { origin, rowBytes, texelShift } = layout.rows as Rows;
    return {
      u8,
      u32,
      i32,
      f32,
      origin: (address + origin) / 4,
      rowWords: rowBytes / 4,
      texelWords: texelShift === 2 ? 1 : 4,
    };
  }
}
