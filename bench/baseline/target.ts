// The colour and depth buffers. Window y points up, but rows are stored top first.
import type { Rgba } from '../job.js';
import { pack } from './rgba8.js';

export const MAX_SIDE = 16384;

export class Target {
  readonly pixels: Int32Array;
  readonly depth: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    if (width > MAX_SIDE || height > MAX_SIDE) throw new RangeError(`width and height must be at most ${MAX_SIDE}`);
    this.pixels = new Int32Array(width * height);
    this.depth = new Float32Array(width * height);
  }

  indexOf(x: number, y: number): number {
    return (this.height - 1 - y) * this.width + x;
  }

  clear([red, green, blue, alpha]: Rgba, depth: number): void {
    this.pixels.fill(pack(red * 255, green * 255, blue * 255, alpha * 255));
    this.depth.fill(depth);
  }
}
