import { encodePng, type Part } from 'rastrum';
import { loadModel, type Model } from 'rastrum/loaders';

export const bytesOf = (content: string | Uint8Array): Uint8Array =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export const loadFiles = (
  files: Record<string, string | Uint8Array>,
  options?: Parameters<typeof loadModel>[1],
): Promise<Model> =>
  loadModel(new Map(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])), options);

export const partsOf = ({ scene }: Model): Part[] => [...scene.traverse()].flatMap(({ parts }) => parts);

/** An attribute's values for each corner, whether or not the geometry has indices. */
export function cornersOf(
  { geometry }: Part,
  attribute: 'positions' | 'colors' | 'uvs' | 'normals' = 'positions',
): number[][] {
  const values = Array.from(geometry[attribute] ?? []);
  const count = geometry.positions.length / 3;
  const size = values.length / count;
  const indices = Array.from(geometry.indices ?? Array.from({ length: count }, (_, i) => i));
  return indices.map((index) => values.slice(index * size, (index + 1) * size));
}

/** One texel wide, from the top down. */
export const pngOf = (...texels: number[][]): Promise<Uint8Array> =>
  encodePng({ width: 1, height: texels.length, color: Uint8Array.from(texels.flat()) });

export const TRIANGLE = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, 1, 0],
];
export const OBJ_VERTICES = 'v 0 0 0\nv 1.5 0 0\nv 0 1 0\n';
export const OBJ = `${OBJ_VERTICES}f 1 2 3\n`;
export const STL =
  'solid café\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n';

export const plyHeader = (format: string, vertexExtra = '', faceExtra = ''): string =>
  `ply\nformat ${format} 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n${vertexExtra}` +
  `element face 1\nproperty list uchar int vertex_indices\n${faceExtra}end_header\n`;
export const PLY = `${plyHeader('ascii')}0 0 0\n1.5 0 0\n0 1 0\n3 0 1 2\n`;

export function binaryPly(order: 'little' | 'big'): Buffer {
  const words = (array: Float32Array | Int32Array) =>
    order === 'big' ? Buffer.from(array.buffer).swap32() : Buffer.from(array.buffer);
  const header = bytesOf(plyHeader(`binary_${order}_endian`));
  return Buffer.concat([
    header,
    words(Float32Array.from(TRIANGLE.flat())),
    Uint8Array.of(3),
    words(Int32Array.of(0, 1, 2)),
  ]);
}

export function binaryStl(header = '', attribute = 0, count = 1): Buffer {
  const file = Buffer.alloc(134);
  file.write(header, 'latin1');
  file.writeUInt32LE(count, 80);
  TRIANGLE.flat().forEach((value, i) => file.writeFloatLE(value, 96 + i * 4));
  file.writeUInt16LE(attribute, 132);
  return file;
}
