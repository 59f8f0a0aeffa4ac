import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkObject,
  checkRange,
  checkVector,
  describe,
} from '../common/check.js';
import { type DepthRows, drawAside, drawDepthsAside } from './aside.js';
import { writeBasicShading } from './basic-shading.js';
import { describeCapture } from './capture.js';
import { type Device, closeDevice, createDevice } from '../device/device.js';
import { openFill } from '../device/draws/fill.js';
import { checkAlive } from './resource.js';
import { type Chain, DrawList } from '../device/passes/draw-list.js';
import { OptionsCopier } from './draw-options.js';
import { type DrawState, writeDrawState } from './draw-state.js';
import { Draw, MAX_THREADS } from '../device/generated/layout.js';
import { MatteTracker } from './matte.js';
import { MeshResource } from './mesh.js';
import { checkMemoryLimit } from '../common/memory.js';
import { type Steps, checkSignal, nextTask, untilAborted } from '../common/pace.js';
import { countCores, inviteCollector } from '../common/platform.js';
import { ProgramResource } from './program.js';
import { type Clear, Target, checkFrameSize } from './target.js';
import { TextureResource } from './texture.js';
import type {
  CaptureOptions,
  ClearOptions,
  DrawOptions,
  FinishOptions,
  Frame,
  Mesh,
  MeshData,
  Rasterizer,
  RasterizerOptions,
  Texture,
  TextureData,
} from './types.js';
import { writeInstances } from './vertex-stage.js';
import { WorkerLostError } from '../device/threads/worker-pool.js';

const BLANK: Clear = { color: [0, 0, 0, 0], depth: 1 };
const COLLECTED_AFTER_BYTES = 32 * 2 ** 20;
const NO_CHANNELS = [false, false, false, false];

const toLevel = (channel: number): number => Math.round(Math.min(1, Math.max(0, channel)) * 255) / 255;

function refuseOldPixels(): never {
  throw new Error(
    'A later finish() or resize() has replaced this frame: keep { ...frame, color: frame.color.slice() }',
  );
}

/** @internal Fills in the part of a draw's record that one kind of shading reads. The record starts as zeros. */
export type ShadingWriter<Input> = (
  device: Device,
  list: DrawList,
  draw: number,
  mesh: MeshResource,
  input: Input,
) => void;

/** @internal */
export const writeProgramShading: ShadingWriter<DrawOptions> = (device, list, draw, mesh, options) =>
  ProgramResource.check('program', options.program, device).writeDraw(list, draw, mesh, options);

/** @internal */
export class WasmRasterizer implements Rasterizer {
  static check(raster: Rasterizer): WasmRasterizer {
    if (raster instanceof WasmRasterizer) return raster;
    throw new TypeError(`raster must come from createRasterizer(), not ${describe(raster)}`);
  }

  private target: Target;
  /** The draws that the next `finish()` will take. */
  private list: DrawList;
  /** A clear of the whole frame, which comes before them. */
  private firstClear: Clear | undefined = BLANK;
  private readonly optionsCopier = new OptionsCopier();
  /** While draws are set aside: the size of the image that draws go to. */
  private aside: { width: number; height: number; samples: 1 } | undefined;
  private readonly matte = new MatteTracker();
  /** The least that the memory has held since the collector last had its chance. */
  private collectedAt: number;
  /** The last frame, if its pixels are a view of the target's. */
  private lentFrame: Frame | undefined;
  private framesUnderWay = 0;
  /** Settles when the last frame under way does. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly device: Device,
    width: number,
    height: number,
    readonly samples: 1 | 4,
  ) {
    this.target = new Target(device, width, height, samples);
    this.list = new DrawList(device.heap);
    this.collectedAt = device.heap.takenBytes;
  }

  get width(): number {
    return this.target.width;
  }

  get height(): number {
    return this.target.height;
  }

  get threads(): number {
    return this.device.pool.threads;
  }

  get memoryBytes(): number {
    return this.device.heap.u8.length;
  }

  createMesh(data: MeshData): Mesh {
    checkAlive(this.device);
    return new MeshResource(this.device, data);
  }

  createTexture(data: TextureData): Texture {
    checkAlive(this.device);
    return new TextureResource(this.device, data);
  }

  captureTexture(options: CaptureOptions = {}): Texture {
    const { source = 'color', ...sampler } = checkObject('options', options);
    const isDepth = checkChoice('source', source, { color: false, depth: true });
    this.checkIdle('captureTexture');
    return this.createTexture(describeCapture(this.target, isDepth, sampler));
  }

  clear(options: ClearOptions = {}): void {
    checkAlive(this.device);
    const { color = [0, 0, 0, 0], depth = 1, scissor } = checkObject('options', options);
    const levels = color === false ? undefined : Array.from(checkVector('color', color, 4), toLevel);
    const windowDepth = depth === false ? 1 : checkRange('depth', depth, 0, 1);
    if (levels && depth !== false && scissor === undefined) return this.restart({ color: levels, depth: windowDepth });

    const { device, list } = this;
    const state: DrawOptions = {
      scissor,
      colorMask: levels ? undefined : NO_CHANNELS,
      depthRange: [windowDepth, windowDepth],
      depthCompare: 'always',
      depthWrite: depth !== false,
    };
    if (levels) this.matte.notePartialClear(levels);
    const draw = openFill(device, list);
    device.heap.setFloats(draw + Draw.color, levels ?? []);
    device.heap.u8[draw + Draw.outputs] = 1;
    if (writeDrawState(device, list, draw, state, this.target, 3)) list.append(draw, 1);
  }

  draw(mesh: Mesh, options: DrawOptions = {}): void {
    const fixed = this.optionsCopier.inFixedShape(checkObject('options', options));
    this.drawShaded(mesh, fixed, fixed.program === undefined ? writeBasicShading : writeProgramShading, fixed);
    this.matte.noteDraw(mesh as MeshResource, fixed, this.samples);
  }

  drawShaded<Input>(mesh: Mesh, state: DrawState, writeShading: ShadingWriter<Input>, input: Input): void {
    const { device, list } = this;
    const { heap } = device;
    checkAlive(device);
    const resource = MeshResource.check('mesh', mesh, device);
    const draw = list.reserveZeroed(Draw.BYTES);
    const instanceCount = state.instances === undefined ? 1 : writeInstances(heap, list, draw, state.instances);
    writeShading(device, list, draw, resource, input);
    const canShow = writeDrawState(device, list, draw, state, this.aside ?? this.target, resource.corners);
    if (this.aside) heap.u8[draw + Draw.outputs] = 1;
    const countsTriangles = resource.corners === 3;
    heap.setFlag(draw + Draw.countsTriangles, countsTriangles);
    heap.setWord(draw + Draw.mesh, resource.usedBy(list));
    if (countsTriangles) list.triangleCount += resource.primitiveCount * instanceCount;
    if (canShow && resource.clusterCount * instanceCount > 0) list.append(draw, instanceCount);
  }

  /**
   * Sends draws to a new image of linear light, ahead of the frame's own draws.
   * Returns its `Texture` record, which has mipmaps and lasts for this frame.
   */
  *drawAside(width: number, height: number, clear: Clear, draws: Steps): Steps<number> {
    return drawAside(this.device, this.list, width, height, clear, yield* this.recordAside(width, height, draws));
  }

  /** Likewise to a square of depths, for draws that mask all colour. */
  *drawDepthsAside(side: number, draws: Steps): Steps<DepthRows> {
    return drawDepthsAside(this.device, this.list, side, yield* this.recordAside(side, side, draws));
  }

  async finish(options: FinishOptions = {}): Promise<Frame> {
    checkAlive(this.device);
    const { list, target, firstClear } = this;
    const { unpremultiply = false, signal } = checkObject('options', options);
    const matte = options.unpremultiply === undefined ? this.matte.color : undefined;
    checkSignal(signal);
    if (checkBoolean('unpremultiply', unpremultiply)) target.reserveStraightPixels();
    this.list = new DrawList(this.device.heap);
    this.firstClear = undefined;
    const mustWait = this.framesUnderWay++ > 0;
    const frame = this.queue.then(() => this.drawFrame(list, firstClear, target, matte, { unpremultiply, signal }));
    this.queue = frame.catch(() => {});
    return mustWait ? untilAborted(frame, signal) : frame;
  }

  readDepth(): Float32Array {
    this.checkIdle('readDepth');
    return this.target.readDepth();
  }

  resize(width: number, height: number): void {
    checkAlive(this.device);
    checkFrameSize(width, height);
    const old = this.target;
    this.target = new Target(this.device, width, height, this.samples);
    this.recallFrame();
    for (const block of old.blocks) this.list.freeLater(block);
    this.restart(BLANK);
  }

  async dispose(): Promise<void> {
    this.device.disposed = true;
    await this.queue;
    await closeDevice(this.device);
  }

  private *recordAside(width: number, height: number, draws: Steps): Steps<Chain> {
    checkAlive(this.device);
    this.aside = { width, height, samples: 1 };
    try {
      return yield* this.list.setAside(draws);
    } finally {
      this.aside = undefined;
    }
  }

  private checkIdle(method: string): void {
    checkAlive(this.device);
    if (this.framesUnderWay > 0) throw new Error(`${method}() needs a finished frame: await finish() first`);
  }

  /** Drops the queued draws, of which a full clear would leave no trace. */
  private restart(clear: Clear): void {
    const dropped = this.list;
    this.list = new DrawList(this.device.heap);
    this.firstClear = clear;
    this.matte.restart(clear.color);
    // The dropped list may hold blocks that an earlier frame is still reading.
    if (this.framesUnderWay === 0) dropped.release();
    else this.queue = this.queue.then(() => dropped.release());
  }

  /** Whoever has kept the frame would get another's picture. */
  private recallFrame(): void {
    if (this.lentFrame) Object.defineProperty(this.lentFrame, 'color', { get: refuseOldPixels, enumerable: true });
    this.lentFrame = undefined;
  }

  /** What the program has dropped is freed only between tasks, and a loop of frames need never end its task. */
  private async letCollectorRun(): Promise<void> {
    const { heap } = this.device;
    const growth = heap.takenBytes - this.collectedAt;
    if (growth > COLLECTED_AFTER_BYTES) {
      inviteCollector(growth);
      await nextTask();
    }
    if (growth < 0 || growth > COLLECTED_AFTER_BYTES) this.collectedAt = heap.takenBytes;
  }

  private async drawFrame(
    list: DrawList,
    clear: Clear | undefined,
    target: Target,
    matte: Frame['matte'],
    { unpremultiply = false, signal }: FinishOptions,
  ): Promise<Frame> {
    try {
      this.recallFrame();
      await this.letCollectorRun();
      const stats = await target.draw(list, clear, signal).catch((error: unknown) => {
        // A frame that starts from a clear can simply be drawn again, by the threads that are left.
        if (error instanceof WorkerLostError && clear) return target.draw(list, clear, signal);
        // How far it got depends on the clock, and must not show in a frame that draws on.
        if (signal?.aborted) target.clear(clear ?? BLANK);
        throw error;
      });
      const color = await target.readColor(unpremultiply);
      // A view would be overwritten by a frame that is already waiting, or detached when an unshared memory grows.
      const isStable = this.device.heap.shared && this.framesUnderWay === 1 && target === this.target;
      const { width, height } = target;
      const frame = { width, height, color: isStable ? color : color.slice(), stats, ...(matte && { matte }) };
      if (isStable) this.lentFrame = frame;
      return frame;
    } finally {
      list.release();
      this.framesUnderWay--;
    }
  }
}

/**
 * Creates a rasterizer with its own memory and threads.
 *
 * @example
 * const raster = await createRasterizer({ width: 640, height: 480 });
 * raster.clear({ color: [0, 0, 0, 1] });
 * raster.draw(raster.createMesh({ positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0] }), { color: [1, 0, 0, 1] });
 * const frame = await raster.finish();
 */
export async function createRasterizer(options: RasterizerOptions): Promise<Rasterizer> {
  const {
    width,
    height,
    samples = 1,
    memoryLimit,
    threads = Math.min(await countCores(), MAX_THREADS),
  } = checkObject('options', options);
  checkFrameSize(width, height);
  if (samples !== 1 && samples !== 4) throw new RangeError(`samples must be 1 or 4, not ${describe(samples)}`);
  const device = await createDevice(checkInteger('threads', threads, 1, MAX_THREADS), checkMemoryLimit(memoryLimit));
  try {
    return new WasmRasterizer(device, width, height, samples);
  } catch (error) {
    await closeDevice(device);
    throw error;
  }
}
