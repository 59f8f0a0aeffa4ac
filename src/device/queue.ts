import { canShareMemory, countCoresNow } from '../common/platform.js';
import type { CommandList } from './commands/command-list.js';
import type { RunOptions } from './commands/executor.js';
import { Recorder } from './commands/recorder.js';
import type { Device } from './device.js';
import { recordCapture } from './draws/capture.js';
import { recordClear } from './draws/clear.js';
import { type Vertices, recordDraw, recordMeshDraw } from './draws/draw.js';
import type { PipelineState } from './draws/pipeline-state.js';
import type { Shading } from './draws/program-shading.js';
import { MAX_THREADS } from './generated/layout.js';
import { FrameImages, type FrameShape } from './images/frame-images.js';
import type { ImageShape } from './images/layout.js';
import { type TextureShape, type TextureView, createTexture } from './images/texture-view.js';
import { blit, generateMipmap } from './images/transfers.js';
import type { Targets } from './passes/render-pass.js';
import { Buffer } from './resources/buffer.js';
import { type Image, createImage } from './resources/image.js';
import { ArrayMeshes } from './resources/indices.js';
import { Mesh } from './resources/mesh.js';
import { Program, type CodeSource } from './resources/program.js';
import { Query } from './resources/resource.js';

export interface QueueOptions {
  /** By default, one for each core. */
  threads?: number;
  /** In bytes, for its resources and commands. */
  memoryLimit?: number;
}

/**
 * What a front records into. Calls seem to take effect at once, because whatever needs a result first runs the commands
 * that make it. Arguments are trusted, and read at once. What allocates may throw an `OutOfMemoryError`, and has then
 * changed nothing. What runs commands may throw a `FaultError`. A resource is disposed of once the `owner` that it was
 * made for has been collected.
 */
export class Queue {
  /** A queue on the device that it shares with others. It costs nothing until it is used, and ends with `owner`. */
  static shared(options: QueueOptions, owner: object): Queue {
    const { threads = Math.min(countCoresNow(), MAX_THREADS), memoryLimit = Infinity } = options;
    return new Queue(new Recorder({ threads, memoryLimit, owner }));
  }

  /** The only queue of a device. Its commands run only when they are submitted. */
  static on(device: Device): Queue {
    return new Queue(new Recorder(device));
  }

  /** Whether programs must import a shared memory. */
  readonly sharesMemory = canShareMemory();
  readonly clear = recordClear;
  readonly drawMesh = recordMeshDraw;
  readonly capture = recordCapture;
  readonly blit = blit;
  readonly generateMipmap = generateMipmap;
  private arrays: ArrayMeshes | undefined;

  private constructor(readonly recorder: Recorder) {}

  /** The size of the device's memory, or 0 while this queue has nothing in it. */
  get memoryBytes(): number {
    return this.recorder.memory.deviceBytes;
  }

  /** New storage reads as zeros, but a missing alpha and depth as 1. */
  createBuffer(bytes: number, owner: object): Buffer {
    const buffer = new Buffer(this.recorder, bytes, 'a buffer', owner);
    buffer.device.heap.zero(buffer.address, bytes);
    return buffer;
  }

  createImage(shape: ImageShape, owner?: object): Image {
    return createImage(this.recorder, shape, owner);
  }

  createTexture(shape: TextureShape, owner?: object, purpose = 'the texture'): TextureView {
    return createTexture(this.recorder, shape, owner, purpose);
  }

  createFrame(shape: FrameShape): FrameImages {
    return new FrameImages(this.recorder, shape);
  }

  createMesh(owner: object): Mesh {
    return new Mesh(this.recorder, owner);
  }

  createProgram(code: CodeSource, owner: object, compiled?: WebAssembly.Module): Program {
    return new Program(this.recorder, code, owner, compiled);
  }

  createQuery(owner: object): Query {
    return new Query(this.recorder, owner);
  }

  draw(targets: Targets, state: PipelineState, vertices: Vertices, shading: Shading): void {
    recordDraw((this.arrays ??= new ArrayMeshes(this.recorder)), targets, state, vertices, shading);
  }

  /** Runs all commands at once. */
  finish(): void {
    this.recorder.finish();
  }

  /** See `Recorder.postpone`. */
  postpone(): boolean {
    return this.recorder.postpone();
  }

  /** Ends the list that is being recorded, for `run`. */
  submit(): CommandList {
    return this.recorder.submit();
  }

  /** Rejects with whatever has ended the list early. */
  run(list: CommandList, options: RunOptions): Promise<void> {
    return this.recorder.run(list, options);
  }

  /** Drops the commands that have not been submitted. */
  discard(): void {
    this.recorder.discard();
  }

  /** Ends all commands, and frees all that the queue made. Disposing of those later does nothing. */
  dispose(): void {
    this.recorder.memory.freeAll();
    this.arrays = undefined;
  }
}
