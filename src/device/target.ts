import { checkInteger } from '../check.js';
import type { Device } from './device.js';
import { Arena, BIN_BLOCK_BYTES, Bin, Frame, MAX_SIDE, TILE_BYTES, TILE_SIZE, TileState } from './generated/layout.js';
import { Task } from './task-board.js';

/** All threads' room for one pass: a million small triangles fit, and anything larger takes several passes. */
const ARENA_BYTES = 32 * 2 ** 20;
/** Beyond a few threads, each one's scratch memory comes out of that room, so that many cores need little more. */
const FEW_THREADS = 4;
const SCRATCH_BYTES = 3 * 2 ** 20;
/**
 * Memory costs more to touch for the first time than a pass does, and many programs draw only one frame. So the first
 * few passes of a first frame keep to a part of that room: as much as its colours take.
 */
const FRUGAL_PASSES = 16;
const MIN_THREAD_ARENA_BYTES = 2 ** 20;
/** Binning may add a block to every bin; the core wants room for three such rounds before it can get anywhere. */
const ROUNDS_OF_RUNS = 3;

export function checkFrameSize(width: number, height: number): void {
  checkInteger('width', width, 1, MAX_SIDE);
  checkInteger('height', height, 1, MAX_SIDE);
}

/** The buffers of one frame size. */
export class Target {
  readonly tileCount: number;
  readonly blocks: Record<
    'pixels' | 'straightPixels' | 'tileStates' | 'depthTiles' | 'colorTiles' | 'bins' | 'arenas',
    number
  >;
  private isDrawn = false;
  private readonly tileColumns: number;
  private readonly threadArenaBytes: number;
  private readonly frugalArenaBytes: number;
  private passCount = 0;
  private readonly binBytes: number;

  constructor(
    private readonly device: Device,
    readonly width: number,
    readonly height: number,
    readonly samples: 1 | 4,
  ) {
    const { heap } = device;
    const threads = device.arenas.length;
    this.tileColumns = Math.ceil(width / TILE_SIZE);
    this.tileCount = this.tileColumns * Math.ceil(height / TILE_SIZE);
    const tileBytes = this.tileCount * TILE_BYTES * samples;
    const shareOf = (bytes: number): number =>
      Math.max(MIN_THREAD_ARENA_BYTES, Math.floor(bytes / threads / 64) * 64) +
      ROUNDS_OF_RUNS * this.tileCount * BIN_BLOCK_BYTES;
    const arenaBytes = ARENA_BYTES - Math.max(0, threads - FEW_THREADS) * SCRATCH_BYTES;
    this.threadArenaBytes = shareOf(arenaBytes);
    this.frugalArenaBytes = shareOf(Math.min(arenaBytes, tileBytes));
    this.binBytes = threads * this.tileCount * Bin.BYTES;
    this.blocks = heap.transaction(`a ${width}×${height} frame`, (allocate) => ({
      pixels: allocate(width * height * 4),
      straightPixels: 0,
      depthTiles: allocate(tileBytes),
      colorTiles: allocate(samples > 1 ? tileBytes : 0),
      tileStates: allocate(this.tileCount * TileState.BYTES),
      bins: allocate(this.binBytes),
      arenas: allocate(threads * this.threadArenaBytes),
    }));
    for (let tile = 0; tile < this.tileCount; tile++) {
      const state = this.blocks.tileStates + tile * TileState.BYTES;
      heap.setFlag(state + TileState.colorIsBlank, true);
      heap.setFlag(state + TileState.depthIsBlank, true);
      heap.setFloat(state + TileState.depth, 1);
    }
  }

  /** Points the core at these buffers. */
  bind(): void {
    const { heap, frame, arenas } = this.device;
    for (const name of ['pixels', 'tileStates', 'depthTiles', 'colorTiles', 'bins'] as const)
      heap.setWord(frame + Frame[name], this.blocks[name]);
    heap.setWord(frame + Frame.width, this.width);
    heap.setWord(frame + Frame.height, this.height);
    heap.setWord(frame + Frame.samples, this.samples);
    heap.setWord(frame + Frame.tileColumns, this.tileColumns);
    heap.setWord(frame + Frame.tileCount, this.tileCount);
    heap.setWord(frame + Frame.threadCount, arenas.length);
  }

  emptyBins(): void {
    const { heap, arenas } = this.device;
    const room = !this.isDrawn && this.passCount++ < FRUGAL_PASSES ? this.frugalArenaBytes : this.threadArenaBytes;
    heap.zero(this.blocks.bins, this.binBytes);
    arenas.forEach((arena, thread) => {
      const start = this.blocks.arenas + thread * this.threadArenaBytes;
      heap.setWord(arena + Arena.top, start);
      heap.setWord(arena + Arena.end, start + room);
    });
  }

  /** A view of the finished pixels: transparent black until a frame has been drawn. */
  pixels(start = this.blocks.pixels): Uint8Array {
    const bytes = this.width * this.height * 4;
    return this.isDrawn ? this.device.heap.u8.subarray(start, start + bytes) : new Uint8Array(bytes);
  }

  /** Ends a frame. */
  async readColor(unpremultiply: boolean): Promise<Uint8Array> {
    const { heap, pool, frame } = this.device;
    this.isDrawn = true;
    if (!unpremultiply) return this.pixels();
    heap.setWord(frame + Frame.straightPixels, this.blocks.straightPixels);
    await pool.run(Task.UnpremultiplyBand, Math.ceil((this.width * this.height * 4) / TILE_BYTES));
    return this.pixels(this.blocks.straightPixels);
  }

  /** Only frames with straight alpha need a second image. */
  reserveStraightPixels(): void {
    this.blocks.straightPixels ||= this.device.heap.allocate(this.width * this.height * 4, 'straight alpha');
  }

  readDepth(): Float32Array {
    const { heap, core } = this.device;
    const count = this.width * this.height;
    const image = heap.allocate(count * 4, 'reading depth');
    this.bind();
    for (let tile = 0; tile < this.tileCount; tile++) core.readDepthTile(tile, image);
    const depth = heap.f32.slice(image / 4, image / 4 + count);
    heap.free(image);
    return depth;
  }
}
