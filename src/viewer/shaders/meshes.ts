import { boxGeometry, type MeshData, planeGeometry, sphereGeometry, torusGeometry } from 'rastrum';

export const MESHES = {
  Torus: () => torusGeometry({ radius: 0.8, tubeRadius: 0.34, segments: 128, sides: 64 }),
  Sphere: () => sphereGeometry({ radius: 1, segments: 160 }),
  Box: () => boxGeometry({ size: 1.35 }),
  Square: () => planeGeometry({ size: 2, segments: 1 }),
  Grid: () => planeGeometry({ size: 2, segments: 128 }),
} satisfies Record<string, () => MeshData>;

export type MeshName = keyof typeof MESHES;
