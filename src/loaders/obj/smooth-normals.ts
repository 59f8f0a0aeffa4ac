import { floatList, gather } from '../mesh/number-list.js';
import { CornerTable } from './corner-table.js';

/** Sums the normals of the faces that share a position and a smoothing group, across materials and uv seams. */
export class SmoothNormals {
  private readonly table = new CornerTable();
  private readonly sums = floatList();

  /** Adds a mesh's triangles, weighted by area. Call the result once all meshes are in. */
  add(vertices: CornerTable, positions: Float32Array, indices: Uint32Array): () => Float32Array {
    const groups = vertices.normals.values;
    const places = vertices.positions.view().map((position, i) => this.table.add(position, 0, groups[i]));
    while (this.sums.length < this.table.positions.length * 3) this.sums.push(0);
    const sums = this.sums.values;
    for (let i = 0; i < indices.length; i += 3) {
      const [a, b, c] = [indices[i] * 3, indices[i + 1] * 3, indices[i + 2] * 3];
      for (let axis = 0; axis < 3; axis++) {
        const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
        const area =
          (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
          (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
        for (let corner = i; corner < i + 3; corner++) sums[places[indices[corner]] * 3 + axis] += area || 0;
      }
    }
    return () => normalize(gather(this.sums.values, 3, places));
  }
}

function normalize(vectors: Float32Array): Float32Array {
  for (let i = 0; i < vectors.length; i += 3) {
    const [x, y, z] = [vectors[i], vectors[i + 1], vectors[i + 2]];
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    for (let axis = 0; axis < 3; axis++) vectors[i + axis] /= length;
  }
  return vectors;
}
