// The exact test for back-to-back triangles. A wedge is the angle of a triangle at one corner. A triangle is backed if,
// at each of its corners, the wedge of a triangle that faces the other way covers its own.
import type { Steps } from '../../common/pace.js';
import { inChunks } from '../steps.js';
import type { Arena } from './arena.js';
import { type Geometry, dotAt, faceNormal } from './geometry.js';
import { type FloatList, floatList } from './number-list.js';
import { TripleTable } from './triple-table.js';

/** A cosine. The sides of a warped quad differ by this much when they are split along different diagonals. */
const OPPOSITE = -0.9;
/** At the hub of a larger fan, the other corners decide. */
const MOST_WEDGES = 64;
/** Where a wedge is probed. Its very middle is often another triangle's edge. */
const OFF_CENTRE = 0.4142;
const CHUNK = 1024;

export const bitsOf = (values: Float32Array): Uint32Array =>
  new Uint32Array(values.buffer, values.byteOffset, values.length);
export const withoutMinusZero = (bits: number): number => (bits << 1 === 0 ? 0 : bits);

const nextCorner = (corner: number, step: number): number => corner - (corner % 3) + ((corner + step) % 3);

export class Wedges {
  /** Three for each corner. */
  private readonly positions: FloatList;
  /** Three for each triangle, of length 1. */
  private readonly normals: FloatList;
  private readonly normal = new Float64Array(3);
  private readonly probe = new Float64Array(3);

  constructor(private readonly arena: Arena) {
    [this.positions, this.normals] = [floatList(arena), floatList(arena)];
  }

  add({ positions, indices }: Geometry, triangle: number): void {
    const { normal } = this;
    const first = this.normals.length;
    for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++)
      for (let axis = 0; axis < 3; axis++) this.positions.push(positions[(indices?.[corner] ?? corner) * 3 + axis]);
    faceNormal(this.positions.values, first, first + 1, first + 2, normal);
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    for (let axis = 0; axis < 3; axis++) this.normals.push(normal[axis] / length);
  }

  /** Calls `found` with the triangles' numbers, in the order of `add`. */
  *findBacked(found: (triangle: number) => void): Steps {
    const count = this.normals.length;
    const bits = bitsOf(this.positions.values);
    const table = new TripleTable(this.arena);
    // The corners at each place are a linked list, numbered from 1.
    const [places, heads, links] = [0, 1, 2].map(() => this.arena.create(Uint32Array, count));
    for (let start = 0; start < count; start += CHUNK) {
      yield* table.makeRoomFor(CHUNK);
      for (let corner = start; corner < Math.min(start + CHUNK, count); corner++) {
        const [x, y] = [withoutMinusZero(bits[corner * 3]), withoutMinusZero(bits[corner * 3 + 1])];
        const place = (places[corner] = table.add(x, y, withoutMinusZero(bits[corner * 3 + 2])));
        links[corner] = heads[place];
        heads[place] = corner + 1;
      }
      yield;
    }

    const isBacked = (triangle: number): boolean => {
      let isCovered = false;
      for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++) {
        this.aimAt(corner);
        let [link, left] = [heads[places[corner]], MOST_WEDGES];
        for (; link > 0 && left > 0 && !this.coversProbe(link - 1); left--) link = links[link - 1];
        if (link === 0) return false;
        isCovered ||= left > 0;
      }
      return isCovered;
    };
    const search = (start: number, end: number): void => {
      for (let triangle = start; triangle < end; triangle++) if (isBacked(triangle)) found(triangle);
    };
    yield* inChunks(count / 3, search, CHUNK);
  }

  private aimAt(corner: number): void {
    const { values } = this.positions;
    const [a, b] = [nextCorner(corner, 1) * 3, nextCorner(corner, 2) * 3];
    for (let axis = 0; axis < 3; axis++) {
      this.probe[axis] =
        values[a + axis] + (values[b + axis] - values[a + axis]) * OFF_CENTRE - values[corner * 3 + axis];
      this.normal[axis] = this.normals.values[corner - (corner % 3) + axis];
    }
  }

  private coversProbe(corner: number): boolean {
    if (!(dotAt(this.normal, this.normals.values, Math.floor(corner / 3)) < OPPOSITE)) return false;
    return this.turnToProbe(corner, 1) <= 0 && this.turnToProbe(corner, 2) >= 0;
  }

  /** From one of the corner's two edges, as seen from the probed triangle's front. */
  private turnToProbe(corner: number, edge: number): number {
    const { probe, normal } = this;
    const { values } = this.positions;
    const end = nextCorner(corner, edge);
    const x = values[end * 3] - values[corner * 3];
    const y = values[end * 3 + 1] - values[corner * 3 + 1];
    const z = values[end * 3 + 2] - values[corner * 3 + 2];
    return (
      (y * probe[2] - z * probe[1]) * normal[0] +
      (z * probe[0] - x * probe[2]) * normal[1] +
      (x * probe[1] - y * probe[0]) * normal[2]
    );
  }
}
