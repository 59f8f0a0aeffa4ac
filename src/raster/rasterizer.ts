import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkObject,
  checkRange,
  checkVector,
  describe,
} from '../common/check.js';
import { checkMemoryLimit } from '../common/memory.js';
import { type Steps, checkSignal, untilAborted } from '../common/pace.js';
import { countCores, inviteCollector, nextTask } from '../common/platform.js';
import {
  type CommandList,
  DEPTH32,
  type Device,
  type FrameImages,
  type Image,
  MAX_SIDE,
  MAX_THREADS,
  PipelineState,
  Queue,
  RGBA8,
  RGBA32F,
  type ShadingWriter,
  TILE_BYTES,
  type Targets,
  TextureType,
  type TextureView,
  closeDevice,
  countTiles,
  createDevice,
  writeBasicShading,
  writeMeshShading,
} from '../device/index.js';
import {
  OptionsCopier,
  type SceneDrawOptions,
  checkInstances,
  checkRectangle,
  readBasicShading,
  readState,
} from './draw-options.js';
import { type Maker, ProgramHandle } from './handle.js';
import { MatteTracker } from './matte.js';
import { MeshHandle } from './mesh.js';
import { TextureHandle, copyTexels } from './texture.js';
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

/** @internal */
export interface Clear {
  color: readonly number[];
  depth: number;
}

/** A frame that has been recorded. */
interface Submission {
  list: CommandList;
  images: FrameImages;
  /** The one of them that will hold the frame. */
  picture: Image;
  /** The clear of the whole frame that it starts with, if any. */
  clear: Clear | undefined;
  matte: Frame['matte'];
}

const BLANK: Clear = { color: [0, 0, 0, 0], depth: 1 };
const COLLECTED_AFTER_BYTES = 32 * 2 ** 20;

const toLevel = (channel: number): number => Math.round(Math.min(1, Math.max(0, channel)) * 255) / 255;

function refuseOldPixels(): never {
  throw new Error(
    'A later finish() or resize() has replaced this frame: keep { ...frame, color: frame.color.slice() }',
  );
}

function checkFrameSize(width: number, height: number): void {
  checkInteger('width', width, 1, MAX_SIDE);
  checkInteger('height', height, 1, MAX_SIDE);
}

/** @internal */
export class WasmRasterizer implements Rasterizer, Maker {
  static check(raster: Rasterizer): WasmRasterizer {
    if (raster instanceof WasmRasterizer) return raster;
    throw new TypeError(`raster must come from createRasterizer(), not ${describe(raster)}`);
  }

  readonly queue: Queue;
  private images: FrameImages;
  /** While a prepass is recorded: what draws go to. */
  private prepassTargets: Targets | undefined;
  /** What prepasses have drawn for the frame that is being recorded. */
  private readonly prepassImages: Image[] = [];
  private firstClear: Clear | undefined;
  private readonly state = new PipelineState();
  private readonly optionsCopier = new OptionsCopier();
  private readonly matte = new MatteTracker();
  /** The least that the memory has held since the collector last had its chance. */
  private collectedAt: number;
  /** The last frame, if its pixels are a view of the device's memory. */
  private lentFrame: Frame | undefined;
  private framesUnderWay = 0;
  /** Settles when the last frame under way does. */
  private lastFrame: Promise<unknown> = Promise.resolve();
  private isDisposed = false;

  constructor(
    readonly device: Device,
    width: number,
    height: number,
    readonly samples: 1 | 4,
  ) {
    this.queue = Queue.on(device);
    this.state.clipsPoints = true;
    this.images = this.createImages(width, height);
    this.restart(BLANK);
    this.collectedAt = device.heap.takenBytes;
  }

  get width(): number {
    return this.images.shape.width;
  }

  get height(): number {
    return this.images.shape.height;
  }

  get threads(): number {
    return this.device.pool.threads;
  }

  get memoryBytes(): number {
    return this.queue.memoryBytes;
  }

  checkAlive(): void {
    if (this.isDisposed) throw new Error('The rasterizer has been disposed');
  }

  createMesh(data: MeshData): Mesh {
    this.checkAlive();
    return new MeshHandle(this, data);
  }

  createTexture(data: TextureData): Texture {
    this.checkAlive();
    return new TextureHandle(this, data);
  }

  captureTexture(options: CaptureOptions = {}): Texture {
    const { source = 'color', wrapS = 'clamp', wrapT = 'clamp' } = checkObject('options', options);
    const isDepth = checkChoice('source', source, { color: false, depth: true });
    const { magFilter = isDepth ? 'nearest' : 'linear', minFilter = magFilter } = options;
    this.checkIdle('captureTexture');
    const { width, height, images } = this;
    const bytes = copyTexels(isDepth ? images.targets.depth! : images.targets.colors[0]!, 'up');
    const data = isDepth ? new Float32Array(bytes.buffer) : bytes;
    return this.createTexture({
      type: isDepth ? 'depth' : '2d',
      width,
      height,
      data,
      wrapS,
      wrapT,
      magFilter,
      minFilter,
    });
  }

  clear(options: ClearOptions = {}): void {
    this.checkAlive();
    const { color = [0, 0, 0, 0], depth = 1, scissor } = checkObject('options', options);
    const levels = color === false ? undefined : Array.from(checkVector('color', color, 4), toLevel);
    const windowDepth = depth === false ? 1 : checkRange('depth', depth, 0, 1);
    if (levels && depth !== false && scissor === undefined) return this.restart({ color: levels, depth: windowDepth });

    const { targets } = this.images;
    if (scissor !== undefined) checkRectangle('scissor', scissor);
    if (depth !== false) this.queue.clear(targets, targets.depth!, [windowDepth], 1, scissor);
    if (!levels) return;
    this.queue.clear(targets, targets.colors[0]!, levels, 0b1111, scissor);
    this.matte.notePartialClear(levels);
  }

  draw(mesh: Mesh, options: DrawOptions = {}): void {
    const fixed = this.optionsCopier.inFixedShape(checkObject('options', options));
    if (fixed.program !== undefined) {
      this.drawWithProgram(mesh, fixed);
    } else {
      const { resource } = this.checkMesh(mesh);
      this.record(resource, fixed, writeBasicShading, readBasicShading(fixed, resource, this));
    }
    this.matte.noteDraw(mesh as MeshHandle, fixed, this.samples);
  }

  drawWithProgram(mesh: Mesh, options: SceneDrawOptions): void {
    const { resource } = this.checkMesh(mesh);
    const shading = ProgramHandle.check('program', options.program, this).readShading(options, resource);
    this.drawShaded(mesh, options, writeMeshShading, shading);
  }

  drawShaded<Input>(mesh: Mesh, options: SceneDrawOptions, writeShading: ShadingWriter<Input>, input: Input): void {
    this.record(this.checkMesh(mesh).resource, options, writeShading, input);
  }

  private record<Input>(
    resource: MeshHandle['resource'],
    options: SceneDrawOptions,
    writeShading: ShadingWriter<Input>,
    input: Input,
  ): void {
    const { state, prepassTargets } = this;
    const instances = options.instances === undefined ? 1 : checkInstances(options.instances);
    readState(state, options);
    state.countsTriangles = !prepassTargets;
    this.queue.drawMesh(prepassTargets ?? this.images.targets, state, resource, instances, writeShading, input);
  }

  /** A prepass into a texture of linear light, which has mipmaps and lasts for this frame. */
  *drawToTexture(width: number, height: number, clear: Clear, draws: Steps): Steps<TextureView> {
    this.checkAlive();
    const view = this.queue.createTexture({ type: TextureType.Flat, format: RGBA32F, width, height });
    const [color] = view.images;
    this.prepassImages.push(color);
    const depth = this.queue.createImage({ format: DEPTH32, width, height, use: 'target' });
    this.prepassImages.push(depth);
    yield* this.recordPrepass({ colors: [color.plane()], depth: depth.plane() }, clear, draws);
    return view;
  }

  /** Likewise into a square of depths alone. */
  *drawDepths(side: number, draws: Steps): Steps<TextureView> {
    this.checkAlive();
    const shape = { type: TextureType.Flat, format: DEPTH32, width: side, height: side, levelCount: 1 } as const;
    const view = this.queue.createTexture(shape);
    const [depth] = view.images;
    this.prepassImages.push(depth);
    yield* this.recordPrepass({ colors: [], depth: depth.plane() }, BLANK, draws);
    return view;
  }

  async finish(options: FinishOptions = {}): Promise<Frame> {
    this.checkAlive();
    const { images, firstClear: clear } = this;
    const { unpremultiply = false, signal } = checkObject('options', options);
    const matte = options.unpremultiply === undefined ? this.matte.color : undefined;
    checkSignal(signal);
    images.willChange();
    const picture = images.present(checkBoolean('unpremultiply', unpremultiply));
    this.dropPrepassImages();
    const list = this.queue.submit();
    list.isRepeatable = clear !== undefined;
    this.firstClear = undefined;
    const mustWait = this.framesUnderWay++ > 0;
    const frame = this.lastFrame.then(() => this.drawFrame({ list, images, picture, clear, matte }, signal));
    this.lastFrame = frame.catch(() => {});
    return mustWait ? untilAborted(frame, signal) : frame;
  }

  readDepth(): Float32Array {
    this.checkIdle('readDepth');
    return new Float32Array(copyTexels(this.images.targets.depth!, 'down').buffer);
  }

  resize(width: number, height: number): void {
    this.checkAlive();
    checkFrameSize(width, height);
    const old = this.images;
    this.images = this.createImages(width, height);
    this.recallFrame();
    this.restart(BLANK);
    // A frame under way is read after its commands have run.
    if (this.framesUnderWay === 0) old.dispose();
    else this.lastFrame = this.lastFrame.then(() => old.dispose());
  }

  async dispose(): Promise<void> {
    this.isDisposed = true;
    await this.lastFrame;
    await closeDevice(this.device);
  }

  private createImages(width: number, height: number): FrameImages {
    const { samples } = this;
    const images = this.queue.createFrame({ width, height, samples, color: RGBA8, depth: DEPTH32 });
    // A first frame's bins take as much as its colours.
    this.device.bins.startFirstFrame(countTiles(width, height) * TILE_BYTES * samples);
    return images;
  }

  private *recordPrepass(targets: Targets, clear: Clear, draws: Steps): Steps {
    const [color] = targets.colors;
    if (color) this.queue.clear(targets, color, clear.color, 0b1111);
    this.queue.clear(targets, targets.depth!, [clear.depth], 1);
    this.prepassTargets = targets;
    try {
      yield* draws;
    } finally {
      this.prepassTargets = undefined;
    }
  }

  /** Their memory stays until the commands that use them have run. */
  private dropPrepassImages(): void {
    for (const image of this.prepassImages.splice(0)) image.dispose();
  }

  private checkMesh(mesh: Mesh): MeshHandle {
    this.checkAlive();
    return MeshHandle.check('mesh', mesh, this);
  }

  private checkIdle(method: string): void {
    this.checkAlive();
    if (this.framesUnderWay > 0) throw new Error(`${method}() needs a finished frame: await finish() first`);
  }

  /** Drops the queued draws, of which a full clear would leave no trace. */
  private restart(clear: Clear): void {
    this.dropPrepassImages();
    this.queue.discard();
    this.images.clear(clear.color, clear.depth);
    this.firstClear = clear;
    this.matte.restart(clear.color);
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

  private async drawFrame({ list, images, picture, clear, matte }: Submission, signal?: AbortSignal): Promise<Frame> {
    try {
      this.recallFrame();
      await this.letCollectorRun();
      await this.queue.run(list, { freesCaller: signal !== undefined, signal });
      this.device.bins.endFirstFrame();
      const { submitted, clipped, drawn } = list.triangles;
      const stats = { submitted, culled: submitted - drawn, clipped, drawn };
      // A view would be overwritten by a frame that is already waiting, or detached when an unshared memory grows.
      const isStable = this.queue.sharesMemory && this.framesUnderWay === 1 && images === this.images;
      const { width, height, contents } = picture;
      const frame = { width, height, color: isStable ? contents : contents.slice(), stats, ...(matte && { matte }) };
      if (isStable) this.lentFrame = frame;
      return frame;
    } catch (error) {
      // How far it got depends on the clock, and must not show in a frame that draws on.
      const { color, depth } = clear ?? BLANK;
      if (signal?.aborted) images.wipe(color, depth);
      throw error;
    } finally {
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
