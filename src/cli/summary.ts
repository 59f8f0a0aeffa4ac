// The facts that `rastrum info` prints.
import { type Material, type MaterialMap, type MeshData, type TextureData, sceneBounds } from 'rastrum';
import type { Model } from 'rastrum/loaders';

export type Summary = ReturnType<typeof summarize>;

function countPrimitives({ mode = 'triangles', positions, indices }: MeshData) {
  const count = indices ? indices.length : positions.length / 3;
  const counts = {
    triangles: ['triangles', count / 3],
    'triangle-strip': ['triangles', count - 2],
    'triangle-fan': ['triangles', count - 2],
    lines: ['lines', count / 2],
    'line-strip': ['lines', count - 1],
    'line-loop': ['lines', count > 1 ? count : 0],
    points: ['points', count],
  } as const;
  const [kind, primitives] = counts[mode];
  return { kind, count: Math.max(0, Math.floor(primitives)) };
}

function texturesOf(material: Material): TextureData[] {
  const maps = Object.entries(material).filter(([name]) => name.endsWith('Map'));
  return maps.flatMap(([, map]) => (map as MaterialMap | undefined)?.texture ?? []);
}

export function summarize(file: string, { format, scene, animations, variants, warnings }: Model) {
  const nodes = [...scene.traverse()];
  const drawn = { vertices: 0, triangles: 0, lines: 0, points: 0 };
  const materials = new Set<Material>();
  for (const { parts, instances } of nodes) {
    const copies = instances ? instances.matrices.length / 16 : 1;
    for (const { geometry, material, variants: others = {} } of parts) {
      const { kind, count } = countPrimitives(geometry);
      drawn[kind] += count * copies;
      drawn.vertices += (geometry.positions.length / 3) * copies;
      if (material) materials.add(material);
      for (const other of Object.values(others)) materials.add(other);
    }
  }
  // One image may be sampled in several ways.
  const images = new Map([...materials].flatMap(texturesOf).map((texture) => [texture.data, texture]));
  const { min, max } = sceneBounds(scene);

  return {
    file,
    format,
    ...drawn,
    bounds: min[0] > max[0] ? null : { min, max, size: max.map((high, axis) => high - min[axis]) },
    materials: [...materials].map(({ name = '' }) => ({ name })),
    variants,
    textures: [...images.values()].map(({ width, height }) => ({ width, height })),
    cameras: nodes.flatMap(({ name, lens }) => (lens ? { name, type: lens.type } : [])),
    lights: nodes.flatMap(({ name, light }) => (light ? { name, type: light.type } : [])),
    skins: [...new Set(nodes.flatMap(({ skin }) => skin ?? []))].map(({ joints }) => ({ joints: joints.length })),
    animations: animations.map(({ name, duration }) => ({ name, duration })),
    warnings,
  };
}
