// A bounding volume hierarchy over a geometry's primitives, split at the median of the widest axis.
import { checkArray, checkObject } from '../../common/check.js';
import type { MeshData } from '../../raster/types.js';
import type { Bounds } from '../../viewing/camera.js';
import { emptyBounds } from '../graph/bounds.js';
import { type PrimitiveVisitor, forEachPrimitive } from '../graph/primitives.js';

const LEAF_PRIMITIVES = 8;

/** Node `n` has the children `2n + 1` and `2n + 2`, each with half of its range of `order`. */
export class Bvh {
  /** Three vertex numbers for each primitive. */
  private readonly corners: Uint32Array;
  private readonly order: Uint32Array;
  /** For each node, the least x, y and z and then the greatest. */
  private readonly boxes: Float64Array;

  constructor(private readonly geometry: MeshData) {
    const positions = checkArray('positions', checkObject('geometry', geometry).positions);
    let count = 0;
    forEachPrimitive(geometry, () => count++);
    const corners = (this.corners = new Uint32Array(count * 3));
    const centroids = [0, 1, 2].map(() => new Float32Array(count));
    const order = new Uint32Array(count);
    const origin = [0, 1, 2].map((axis) => (Number.isFinite(positions[axis]) ? positions[axis] : 0));
    let [primitive, kept] = [0, 0];
    forEachPrimitive(geometry, (a, b, c) => {
      let sum = 0;
      for (let axis = 0; axis < 3; axis++) {
        // From the first vertex, so that a model far from the origin keeps its detail in single precision.
        const total = positions[a * 3 + axis] + positions[b * 3 + axis] + positions[c * 3 + axis];
        centroids[axis][kept] = total - 3 * origin[axis];
        sum += total;
      }
      corners[primitive * 3] = a;
      corners[primitive * 3 + 1] = b;
      corners[primitive * 3 + 2] = c;
      if (Number.isFinite(sum)) order[kept++] = primitive;
      primitive++;
    });
    this.order = order.subarray(0, kept);
    let leaves = 1;
    while (leaves * LEAF_PRIMITIVES < kept) leaves *= 2;
    this.boxes = new Float64Array((2 * leaves - 1) * 6);
    this.build(0, 0, kept, centroids);
  }

  get box(): Bounds {
    const [a, b, c, d, e, f] = this.boxes;
    return { min: [a, b, c], max: [d, e, f] };
  }

  /** Visits, in the geometry's order, the primitives of the boxes that `isMissed` does not rule out. */
  forEachNear(isMissed: (box: Bounds) => boolean, visit: PrimitiveVisitor): void {
    const { boxes, order, corners } = this;
    const near: number[] = [];
    const box = emptyBounds();
    function search(node: number, start: number, end: number): void {
      for (let axis = 0; axis < 3; axis++) {
        box.min[axis] = boxes[node * 6 + axis];
        box.max[axis] = boxes[node * 6 + 3 + axis];
      }
      if (isMissed(box)) return;
      if (end - start <= LEAF_PRIMITIVES) return void near.push(...order.subarray(start, end));
      const middle = (start + end) >>> 1;
      search(2 * node + 1, start, middle);
      search(2 * node + 2, middle, end);
    }
    search(0, 0, order.length);
    for (const index of Uint32Array.from(near).sort())
      visit(corners[index * 3], corners[index * 3 + 1], corners[index * 3 + 2]);
  }

  private build(node: number, start: number, end: number, centroids: Float32Array[]): void {
    if (end - start <= LEAF_PRIMITIVES) return this.fitLeaf(node, start, end);
    const middle = (start + end) >>> 1;
    this.partition(centroids, widestAxis(centroids, start, end), start, end - 1, middle);
    this.build(2 * node + 1, start, middle, centroids);
    this.build(2 * node + 2, middle, end, centroids);
    const { boxes } = this;
    for (let side = 0, left = (2 * node + 1) * 6; side < 6; side++)
      boxes[node * 6 + side] = (side < 3 ? Math.min : Math.max)(boxes[left + side], boxes[left + 6 + side]);
  }

  private fitLeaf(node: number, start: number, end: number): void {
    const { boxes, order, corners } = this;
    const { positions } = this.geometry;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start * 3; at < end * 3; at++) {
        const value = positions[corners[order[(at / 3) | 0] * 3 + (at % 3)] * 3 + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[node * 6 + axis] = low;
      boxes[node * 6 + 3 + axis] = high;
    }
  }

  /** Quickselect: afterwards nothing before `middle` lies further along the axis than anything after it. */
  private partition(centroids: Float32Array[], axis: number, low: number, high: number, middle: number): void {
    const [keys, second, third] = [centroids[axis], centroids[(axis + 1) % 3], centroids[(axis + 2) % 3]];
    const { order } = this;
    for (let round = 1; low < high; round++) {
      // A pivot from a fixed place would be slow on a grid's repeating rows.
      const pivot = keys[low + Math.floor(((round * 0.618034) % 1) * (high - low + 1))];
      let i = low;
      let j = high;
      while (i <= j) {
        while (keys[i] < pivot) i++;
        while (keys[j] > pivot) j--;
        if (i > j) break;
        swap(keys, i, j);
        swap(second, i, j);
        swap(third, i, j);
        swap(order, i++, j--);
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }
}

function swap(values: Float32Array | Uint32Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}

/** Estimated from about thirty centroids. */
function widestAxis(centroids: Float32Array[], start: number, end: number): number {
  const step = ((end - start) >> 5) | 1;
  let [widest, most] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start; at < end; at += step) {
      low = Math.min(low, centroids[axis][at]);
      high = Math.max(high, centroids[axis][at]);
    }
    if (high - low > most) [widest, most] = [axis, high - low];
  }
  return widest;
}
