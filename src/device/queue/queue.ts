import { canShareMemory, countCoresNow } from '../../common/platform.js';
import type { ProgramCode } from '../draws/program.js';
import { MAX_THREADS } from '../generated/layout.js';
import { RGBA8 } from '../images/format.js';
import {
  type BlitOptions,
  type Corners,
  type Rectangle,
  describeBlit,
  describeShrink,
  describeUnpremultiply,
} from '../images/jobs.js';
import { type ImageShape, Layer, layOut } from '../images/layer.js';
import { Buffer } from './buffer.js';
import { capture } from './capture.js';
import { recordClear } from './clear.js';
import { ArrayMeshes, recordDraw } from './draw.js';
import { Image, type Plane } from './image.js';
import { Program } from './program.js';
import { Query } from './query.js';
import { Recorder } from './recorder.js';
import type { CaptureOutput, DrawState, Shading, Targets, Vertices } from './types.js';

const spansWhole = (corners: Corners, { width, height }: Image): boolean =>
  corners[0] === 0 && corners[1] === 0 && corners[2] === width && corners[3] === height;

/**
 * The device for a front whose calls must each take effect at once. They only seem to: draws are recorded, and run when
 * a read or a write needs that. Arguments are trusted. What allocates may throw an `OutOfMemoryError`, and has then
 * changed nothing. What draws may throw a `FaultError`. A resource is disposed of once the `owner` that it was made for
 * has been collected. Making a queue costs nothing until it is used.
 */
export class Queue {
  /** Whether programs must import a shared memory. */
  readonly sharesMemory = canShareMemory();
  private readonly recorder: Recorder;
  private arrays: ArrayMeshes | undefined;

  constructor(threads = Math.min(countCoresNow(), MAX_THREADS)) {
    this.recorder = new Recorder(this.sharesMemory ? threads : 1, this);
  }

  /** The size of the device's memory, or 0 while this queue has nothing in it. */
  get memoryBytes(): number {
    return this.recorder.memory.bytes;
  }

  /** What this queue's resources take of it. */
  get heldBytes(): number {
    return this.recorder.memory.heldBytes;
  }

  /** New storage reads as zeros, but a missing alpha and depth as 1. */
  createBuffer(bytes: number, owner: object): Buffer {
    return new Buffer(this.recorder, bytes, owner);
  }

  createImage(shape: ImageShape, owner?: object): Image {
    return new Image(this.recorder, shape, owner);
  }

  createProgram(code: ProgramCode, owner: object): Program {
    return new Program(this.recorder, code, owner);
  }

  createQuery(owner: object): Query {
    return new Query(this.recorder, owner);
  }

  /** The arguments are read at once, so one object can serve every draw. */
  draw(targets: Targets, state: DrawState, vertices: Vertices, shading: Shading): void {
    recordDraw(this.recorder, (this.arrays ??= new ArrayMeshes(this.recorder)), targets, state, vertices, shading);
  }

  /** Runs only the vertex stage, on each instance's vertices in order, without indices. */
  capture(vertices: Vertices, shading: Shading, outputs: readonly CaptureOutput[]): void {
    capture(this.recorder, vertices, shading, outputs);
  }

  /**
   * `plane` is one of `targets`. `value` has four numbers for a colour, linear for sRGB, or else one.
   * `mask` has bits 0 to 3 for red to alpha, is a stencil's write mask, or is 1 for depth.
   */
  clear(targets: Targets, plane: Plane, value: ArrayLike<number>, mask: number, scissor?: Rectangle): void {
    recordClear(this.recorder, targets, plane, value, mask, scissor);
  }

  /** Between two planes of one kind, of which `to` has one sample. It resolves, converts, scales, flips and clips. */
  blit(from: Plane, source: Corners, to: Plane, destination: Corners, options: BlitOptions = {}): void {
    const { recorder } = this;
    const isSameSize = from.image.width === to.image.width && from.image.height === to.image.height;
    const isWhole =
      isSameSize && spansWhole(source, from.image) && spansWhole(destination, to.image) && !options.scissor;
    // Resolving straight into the destination can be part of the pass that draws the source.
    if (isWhole && !from.layout.rows && to.layout.rows && from.format === to.format && !options.swizzle) {
      to.image.willChange();
      return from.resolveInto(to);
    }
    from.readRows((read) =>
      to.changeRows(isWhole, (written) =>
        recorder.run('blitBand', describeBlit(recorder.device, read, source, written, destination, options)),
      ),
    );
  }

  /** Fills `to` with the next mipmap of `from`. Layers are halved too if `to` has fewer. */
  shrink(from: Image, to: Image): void {
    from.settle();
    to.willChange();
    for (let layer = 0; layer < to.layers; layer++) to.plane(layer).isBlank = false;
    this.recorder.run('shrinkBand', describeShrink(this.recorder.device, from.plane(), to.plane()));
  }

  /** A view of a picture's RGBA8, top row first, which holds until the next call on any queue. */
  readPicture(image: Image, unpremultiply: boolean): Uint8Array {
    const { recorder } = this;
    const { width, height } = image;
    image.settle();
    const { device } = recorder;
    const layout = layOut({ format: RGBA8, width, height, use: 'picture' });
    if (!unpremultiply) return device.heap.u8.subarray(image.address, image.address + layout.bytes);
    const address = recorder.memory.allocate(layout.bytes, 'straight alpha');
    try {
      const straight = new Layer({ device, address }, layout);
      recorder.run('unpremultiplyBand', describeUnpremultiply(device, image.plane(), straight));
      return device.heap.u8.subarray(address, address + layout.bytes);
    } finally {
      device.heap.free(address);
    }
  }

  /** Draws what is pending. */
  flush(): void {
    this.recorder.flush();
  }

  /** Drops what is pending, and frees all that the queue made. Disposing of those later does nothing. */
  dispose(): void {
    this.recorder.memory.freeAll();
    this.arrays = undefined;
  }
}
