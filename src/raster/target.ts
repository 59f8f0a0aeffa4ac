import { checkInteger } from '../common/check.js';
import type { Device } from '../device/device.js';
import { DEPTH_PLACE, MAX_SIDE, TILE_BYTES } from '../device/generated/layout.js';
import { DEPTH32, RGBA8, type TexelFormat, formatRecord } from '../device/images/format.js';
import { describeUnpremultiply } from '../device/images/jobs.js';
import { type ImageShape, Layer, countTiles, layOut } from '../device/images/layer.js';
import { attach } from '../device/passes/attachments.js';
import { Bins } from '../device/passes/bins.js';
import type { DrawList } from '../device/passes/draw-list.js';
import { drawPass } from '../device/passes/passes.js';
import type { FrameStats } from './types.js';

export interface Clear {
  color: readonly number[];
  depth: number;
}

type Allocate = (bytes: number) => number;

export function checkFrameSize(width: number, height: number): void {
  checkInteger('width', width, 1, MAX_SIDE);
  checkInteger('height', height, 1, MAX_SIDE);
}

export function byPlace(color: Layer | undefined, depth: Layer | undefined): (Layer | undefined)[] {
  const layers = [color];
  layers[DEPTH_PLACE] = depth;
  return layers;
}

/** The images of one frame size. */
export class Target {
  readonly tileCount: number;
  private readonly picture: Layer;
  /** The picture itself, without multisampling. */
  private readonly color: Layer;
  private readonly depth: Layer;
  private readonly bins: Bins;
  private straight: Layer | undefined;
  private isDrawn = false;

  constructor(
    private readonly device: Device,
    readonly width: number,
    readonly height: number,
    readonly samples: 1 | 4,
  ) {
    this.tileCount = countTiles(width, height);
    for (const format of [RGBA8, DEPTH32]) formatRecord(device, format);
    [this.picture, this.color, this.depth, this.bins] = device.heap.transaction(
      `a ${width}×${height} frame`,
      (allocate) => {
        const picture = this.createLayer(RGBA8, 'picture', allocate);
        const color = samples > 1 ? this.createLayer(RGBA8, 'target', allocate) : picture;
        const depth = this.createLayer(DEPTH32, 'target', allocate);
        // A first frame's bins take as much as its colours.
        return [
          picture,
          color,
          depth,
          new Bins(device, this.tileCount, this.tileCount * TILE_BYTES * samples, allocate),
        ] as const;
      },
    );
  }

  get blocks(): number[] {
    const layers = new Set([this.picture, this.color, this.depth, this.straight ?? this.picture]);
    return [this.bins.block, ...[...layers].map(({ address }) => address)];
  }

  clear({ color, depth }: Clear): void {
    this.color.clear(color);
    this.depth.clear([depth]);
  }

  async draw(list: DrawList, clear: Clear | undefined, signal?: AbortSignal): Promise<FrameStats> {
    const { device, color, depth } = this;
    if (clear) this.clear(clear);
    const rounds = drawPass(device, this.bins, list, byPlace(color, depth), [this.picture]);
    let round = rounds.next();
    while (!round.done) {
      // The pass hears of a failure, so that it can give back what it has borrowed.
      round = await device.pool.run(...round.value, signal).then(
        () => rounds.next(),
        (error: unknown) => rounds.throw(error),
      );
    }
    return round.value;
  }

  /** A view of the finished pixels: transparent black until a frame has been drawn. */
  pixels({ address, layout } = this.picture): Uint8Array {
    return this.isDrawn ? this.device.heap.u8.subarray(address, address + layout.bytes) : new Uint8Array(layout.bytes);
  }

  /** Ends a frame. */
  async readColor(unpremultiply: boolean): Promise<Uint8Array> {
    const { device, straight } = this;
    this.isDrawn = true;
    this.bins.endFirstFrame();
    if (!unpremultiply || !straight) return this.pixels();
    await device.pool.run('unpremultiplyBand', describeUnpremultiply(device, this.picture, straight));
    return this.pixels(straight);
  }

  /** Only frames with straight alpha need a second image. */
  reserveStraightPixels(): void {
    this.straight ??= this.createLayer(RGBA8, 'picture', (bytes) => this.device.heap.allocate(bytes, 'straight alpha'));
  }

  readDepth(): Float32Array {
    const { device } = this;
    const { heap, core } = device;
    const copy = this.createLayer(DEPTH32, 'picture', (bytes) => heap.allocate(bytes, 'reading depth'));
    const tileCount = attach(device, byPlace(undefined, this.depth), byPlace(undefined, copy));
    for (let tile = 0; tile < tileCount; tile++) core.settleTile(tile);
    const depth = heap.f32.slice(copy.address / 4, (copy.address + copy.layout.bytes) / 4);
    heap.free(copy.address);
    return depth;
  }

  private createLayer(format: TexelFormat, use: ImageShape['use'], allocate: Allocate): Layer {
    const { width, height, samples } = this;
    const layout = layOut({ format, width, height, samples: use === 'target' ? samples : 1, use });
    return new Layer({ device: this.device, address: allocate(layout.bytes) }, layout);
  }
}
