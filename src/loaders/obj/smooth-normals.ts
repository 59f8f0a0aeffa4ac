import type { Steps } from '../../common/pace.js';
import type { Arena } from '../mesh/arena.js';
import { type Geometry, type Submesh, dotAt, faceNormal } from '../mesh/geometry.js';
import { TripleTable } from '../mesh/triple-table.js';
import { forEachItem, inChunks } from '../steps.js';

/** Sums the normals of the faces that share a position and a smoothing group, across materials and uv seams. */
export class SmoothNormals {
  private readonly scratch: Arena;
  private readonly table: TripleTable;
  /** For each vertex, its sum. */
  private readonly places = new Map<Geometry, Uint32Array>();

  constructor(private readonly arena: Arena) {
    this.scratch = arena.scratch();
    this.table = new TripleTable(this.scratch);
  }

  /** Takes each vertex's position and smoothing group, and returns the normals that `fill` will write. */
  *add(geometry: Geometry, positions: Uint32Array, groups: Uint32Array): Steps<Float32Array> {
    const places = this.scratch.create(Uint32Array, positions.length);
    this.places.set(geometry, places);
    yield* this.table.makeRoomFor(places.length);
    yield* forEachItem(places.length, (i) => void (places[i] = this.table.add(positions[i], 0, groups[i])));
    return this.arena.create(Float32Array, places.length * 3);
  }

  *fill(submeshes: readonly Submesh[]): Steps {
    if (this.places.size === 0) return;
    const sums = this.scratch.create(Float32Array, this.table.size * 3);
    for (const isBacked of [0, 1]) {
      for (const submesh of submeshes) {
        const places = this.places.get(submesh.geometry);
        if (places && (submesh.backed || !isBacked)) yield* addFaces(sums, submesh, places, isBacked);
      }
    }
    for (const [{ normals }, places] of this.places) if (normals) yield* normalize(sums, places, normals);
    this.places.clear();
    this.scratch.giveBack();
  }
}

/** Weighted by area. Faces that lie back to back would cancel, so they are turned to agree with the sum so far. */
function addFaces(sums: Float32Array, { geometry, backed }: Submesh, places: Uint32Array, isBacked: number): Steps {
  const { positions, indices = new Uint32Array(0) } = geometry;
  const area = new Float64Array(3);
  return inChunks(indices.length / 3, (start, end) => {
    for (let i = start * 3; i < end * 3; i += 3) {
      if (backed && backed[i / 3] !== isBacked) continue;
      faceNormal(positions, indices[i], indices[i + 1], indices[i + 2], area);
      for (let corner = i; corner < i + 3; corner++) {
        const place = places[indices[corner]];
        const sign = isBacked && dotAt(area, sums, place) < 0 ? -1 : 1;
        for (let axis = 0; axis < 3; axis++) sums[place * 3 + axis] += sign * area[axis] || 0;
      }
    }
  });
}

const normalize = (sums: Float32Array, places: Uint32Array, normals: Float32Array): Steps =>
  inChunks(places.length, (start, end) => {
    for (let i = start; i < end; i++) {
      const at = places[i] * 3;
      const length = Math.sqrt(sums[at] * sums[at] + sums[at + 1] * sums[at + 1] + sums[at + 2] * sums[at + 2]) || 1;
      for (let axis = 0; axis < 3; axis++) normals[i * 3 + axis] = sums[at + axis] / length;
    }
  });
