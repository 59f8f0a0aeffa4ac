// Finds faces that lie back to back, as SketchUp and game assets write the two sides of a sheet. Drawn double-sided,
// one would hide the other. The sides share their corners' positions, but may be split into triangles differently.
import type { Steps } from '../../common/pace.js';
import { inChunks } from '../steps.js';
import type { Arena } from './arena.js';
import { type Geometry, type Submesh, countCorners, faceNormal } from './geometry.js';
import { indexList } from './number-list.js';
import { hashTriple } from './triple-table.js';
import { Wedges, bitsOf, withoutMinusZero } from './wedges.js';

/** Which ways the triangles at each position face, as a bit for each half of each axis. Positions may share a slot. */
class Facings {
  private readonly table: Uint8Array;
  private readonly normal = new Float64Array(3);

  constructor(
    vertexCount: number,
    private readonly arena: Arena,
  ) {
    this.table = arena.create(Uint8Array, 2 << Math.min(32 - Math.clz32(vertexCount), 28));
  }

  /** Once all are added, the result tells whether a triangle has the opposite way at each of its corners. */
  *add(geometry: Geometry): Steps<(triangle: number) => boolean> {
    const { table, normal, arena } = this;
    const { positions, indices } = geometry;
    const [bits, shift] = [bitsOf(positions), Math.clz32(table.length - 1)];
    const slots = arena.create(Uint32Array, positions.length / 3);
    yield* inChunks(slots.length, (start, end) => {
      for (let i = start * 3; i < end * 3; i += 3) {
        const x = withoutMinusZero(bits[i]);
        slots[i / 3] = hashTriple(x, withoutMinusZero(bits[i + 1]), withoutMinusZero(bits[i + 2])) >>> shift;
      }
    });

    const vertexOf = (corner: number): number => (indices ? indices[corner] : corner);
    const opposites = arena.create(Uint8Array, countCorners(geometry) / 3);
    yield* inChunks(opposites.length, (start, end) => {
      for (let triangle = start; triangle < end; triangle++) {
        const a = vertexOf(triangle * 3);
        const b = vertexOf(triangle * 3 + 1);
        const c = vertexOf(triangle * 3 + 2);
        faceNormal(positions, a, b, c, normal);
        const largest = Math.max(Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2]));
        if (!(largest > 0 && largest < Infinity)) continue;
        let ways = 0;
        for (let axis = 0; axis < 3; axis++) {
          const length = Math.abs(normal[axis]);
          const isNegative = Number(normal[axis] < 0);
          ways |= Number(length * 3 > largest) << (axis * 2 + isNegative);
          if (length === largest) opposites[triangle] = 1 << (axis * 2 + 1 - isNegative);
        }
        table[slots[a]] |= ways;
        table[slots[b]] |= ways;
        table[slots[c]] |= ways;
      }
    });
    return (triangle) => {
      for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++)
        if ((table[slots[vertexOf(corner)]] & opposites[triangle]) === 0) return false;
      return true;
    };
  }
}

const looksTheSameFromBehind = ({ geometry, material }: Submesh, _: number, [first]: Submesh[]): boolean =>
  !geometry.colors &&
  !geometry.uvs &&
  !geometry.normals &&
  material === first.material &&
  (material.color?.[3] ?? 1) === 1;

/** Sets `backed` of the submeshes that have such triangles. A quick filter spares most triangles the exact test. */
export function* markBackToBack(all: readonly Submesh[], arena: Arena): Steps {
  const submeshes = all.filter(({ geometry }) => geometry.mode === 'triangles');
  if (submeshes.every(looksTheSameFromBehind)) return;
  const scratch = arena.scratch();
  const vertexCount = submeshes.reduce((sum, { geometry }) => sum + geometry.positions.length / 3, 0);
  const facings = new Facings(vertexCount, scratch);
  const filters: ((triangle: number) => boolean)[] = [];
  for (const { geometry } of submeshes) filters.push(yield* facings.add(geometry));

  const wedges = new Wedges(scratch);
  const [submeshOf, triangleOf] = [indexList(scratch), indexList(scratch)];
  for (const [submesh, { geometry }] of submeshes.entries()) {
    yield* inChunks(countCorners(geometry) / 3, (start, end) => {
      for (let triangle = start; triangle < end; triangle++) {
        if (!filters[submesh](triangle)) continue;
        wedges.add(geometry, triangle);
        submeshOf.push(submesh);
        triangleOf.push(triangle);
      }
    });
  }
  yield* wedges.findBacked((candidate) => {
    const submesh = submeshes[submeshOf.values[candidate]];
    submesh.backed ??= arena.create(Uint8Array, countCorners(submesh.geometry) / 3);
    submesh.backed[triangleOf.values[candidate]] = 1;
  });
  scratch.giveBack();
}
