import { checkLimit } from '../budget.js';
import type { Arena } from './arena.js';
import { type FloatList, floatList } from './number-list.js';

/** Map coordinates are this large, and a float would round them to a visible grid. */
export const isFarOut = (value: number): boolean => Math.abs(value) >= 2 ** 16 && Math.abs(value) < 2 ** 30;

/** Positions as floats, relative to an `origin` that is zero unless the model lies far from it. */
export class PositionList {
  readonly origin = [0, 0, 0];
  count = 0;
  private readonly list: FloatList;
  private hasOrigin = false;

  constructor(arena: Arena, capacity = 4) {
    this.list = floatList(arena, capacity * 3);
  }

  add(x: number, y: number, z: number): void {
    const { list, origin } = this;
    if (!this.hasOrigin && Number.isFinite(x + y + z)) {
      [x, y, z].forEach((value, axis) => (origin[axis] = isFarOut(value) ? Math.round(value) : 0));
      this.hasOrigin = true;
    }
    if (list.length === list.values.length) checkLimit('vertices', this.count + 1);
    this.count++;
    list.push(x - origin[0]);
    list.push(y - origin[1]);
    list.push(z - origin[2]);
  }

  view(): Float32Array {
    checkLimit('vertices', this.count);
    return this.list.view();
  }
}
