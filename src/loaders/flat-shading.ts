import { vec3 } from 'gl-matrix';
import type { MeshData } from 'rastrum';

/** Gives each triangle of a list its own three vertices, which carry its normal. */
export function withFlatNormals(mesh: MeshData): MeshData {
  const { indices } = mesh;
  const unshare = (values: ArrayLike<number>, size: number) =>
    indices
      ? new Float32Array(indices.length * size).map((_, i) => values[indices[Math.floor(i / size)] * size + (i % size)])
      : Float32Array.from(values);

  const positions = unshare(mesh.positions, 3);
  const normals = new Float32Array(positions.length);
  const [side, otherSide, normal] = [vec3.create(), vec3.create(), vec3.create()];
  for (let at = 0; at + 9 <= positions.length; at += 9) {
    const corner = positions.subarray(at, at + 3);
    vec3.subtract(side, positions.subarray(at + 3, at + 6), corner);
    vec3.subtract(otherSide, positions.subarray(at + 6, at + 9), corner);
    vec3.normalize(normal, vec3.cross(normal, side, otherSide));
    for (let offset = 0; offset < 9; offset += 3) normals.set(normal, at + offset);
  }
  return { positions, normals, colors: mesh.colors && unshare(mesh.colors, 4), uvs: mesh.uvs && unshare(mesh.uvs, 2) };
}
