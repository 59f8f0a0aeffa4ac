export type Pixel = [x: number, y: number];

/** A copy of a finished frame, addressed as OpenGL does: from the lower left corner. */
export class Picture {
  readonly color: Uint8Array;
  readonly depth: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    color: ArrayLike<number>,
    depth: ArrayLike<number>,
  ) {
    this.color = new Uint8Array(color);
    this.depth = new Float32Array(depth);
  }

  at(x: number, y: number): number[] {
    const start = this.indexOf(x, y) * 4;
    return [...this.color.subarray(start, start + 4)];
  }

  depthAt(x: number, y: number): number {
    return this.depth[this.indexOf(x, y)];
  }

  isDrawn(x: number, y: number): boolean {
    const start = this.indexOf(x, y) * 4;
    return (this.color[start] | this.color[start + 1] | this.color[start + 2] | this.color[start + 3]) !== 0;
  }

  /** Every pixel, bottom row first. */
  pixels(): Pixel[] {
    return block(0, 0, this.width, this.height);
  }

  /** The pixels that are not transparent black, bottom row first. */
  drawn(): Pixel[] {
    return this.pixels().filter(([x, y]) => this.isDrawn(x, y));
  }

  /** One channel of a row, from left to right. */
  row(y: number, channel = 0): number[] {
    return Array.from({ length: this.width }, (_, x) => this.at(x, y)[channel]);
  }

  /** The distinct values of one channel, ascending. */
  levels(channel = 0): number[] {
    return [...new Set(this.colors().map((color) => color[channel]))].sort((a, b) => a - b);
  }

  /** The distinct colours. */
  colors(): number[][] {
    const packed = new Set(new Uint32Array(this.color.buffer));
    return [...packed].map((color) => [...new Uint8Array(Uint32Array.of(color).buffer)]);
  }

  /** The distinct depths, ascending. */
  depths(): number[] {
    return [...new Set(this.depth)].sort((a, b) => a - b);
  }

  private indexOf(x: number, y: number): number {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) throw new RangeError(`no pixel at ${x}, ${y}`);
    return (this.height - 1 - y) * this.width + x;
  }
}

/** The pixels of a rectangle, in the order of `Picture.drawn`. */
export function block(x: number, y: number, width: number, height: number): Pixel[] {
  return Array.from({ length: width * height }, (_, i) => [x + (i % width), y + Math.floor(i / width)]);
}
