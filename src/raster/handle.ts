import { describe } from '../common/check.js';
import type { Mesh, MeshShading, Queue, Resource } from '../device/index.js';
import type { DrawOptions, Program } from './types.js';

/** What a rasterizer's handles know of it. */
export interface Maker {
  readonly queue: Queue;
  /** Throws once it has been disposed of. */
  checkAlive(): void;
}

/** What a program holds of one of the device's resources, which is freed when this has been collected. */
export abstract class Handle {
  abstract readonly resource: Resource;

  constructor(
    protected readonly maker: Maker,
    private readonly kind: string,
  ) {}

  /** Checks that `value` is a live handle of this class and rasterizer. */
  static check<T extends Handle>(
    this: abstract new (...args: never[]) => T,
    name: string,
    value: unknown,
    maker: Maker,
  ): T {
    if (!(value instanceof this))
      throw new TypeError(`${name} must be made by this rasterizer, not ${describe(value)}`);
    if (value.maker !== maker) throw new Error(`${name} belongs to another rasterizer`);
    if (value.resource.isDisposed) throw new Error(`${name} has been disposed`);
    return value;
  }

  dispose(): void {
    this.resource.dispose();
  }

  protected checkUsable(): void {
    this.maker.checkAlive();
    if (this.resource.isDisposed) throw new Error(`The ${this.kind} has been disposed`);
  }
}

/** All that the rasterizer knows of a program. The rest comes with `rastrum/glsl`. */
export abstract class ProgramHandle extends Handle implements Program {
  abstract readonly uniforms: Readonly<Record<string, string>>;
  abstract readonly inputs: Readonly<Record<string, string>>;

  abstract readShading(options: DrawOptions, mesh: Mesh): MeshShading;
}
