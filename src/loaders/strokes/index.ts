// Files seldom say how their lines and points are to look. This gives them a colour and a size that show.
import type { Material, MeshData, Part, SceneNode } from 'rastrum';
import { memoize } from '../../memoize.js';
import type { Steps } from '../../pace.js';
import type { Budget } from '../budget.js';
import { measureSpacing } from './spacing.js';

/** It stands out as well on a white page as on a black one. */
const PLAIN_COLOR = [0.18, 0.2, 0.23];
/** In pixels. */
const LEAST_POINT_SIZE = 2;
/** In gaps. Points with colours or normals close up to a surface; others would then be a mere silhouette. */
const DIAMETERS = { closed: 1.7, stippled: 0.7 };
/** In spans: a few points are dots, and not balloons. */
const LARGEST_DIAMETER = 0.04;
/** In spans. A smaller point is a pixel or two in a picture of the whole, and squares are faster to draw. */
const LEAST_ROUND_DIAMETER = 0.005;
const NODES_A_STEP = 1024;

/** Whether it is glTF's default, white metal, which is what a file gets that says nothing. */
function isBlank({ color, colorMap, emissive, emissiveMap, metallic, roughness, shading }: Material): boolean {
  if (colorMap || emissiveMap || Array.from(emissive ?? []).some(Boolean)) return false;
  if (!color) return true;
  return shading !== 'unlit' && [color[0], color[1], color[2], metallic, roughness].every((value) => value === 1);
}

/** Gives the cloud its `sizes`, and returns what its materials need. */
function sizePoints(cloud: MeshData, budget: Budget): Material {
  if (cloud.sizes) return {};
  const spacing = measureSpacing(cloud);
  if (!spacing) return { pointSize: LEAST_POINT_SIZE };
  const gaps = cloud.colors || cloud.normals || cloud.uvs ? DIAMETERS.closed : DIAMETERS.stippled;
  const diameter = Math.min(spacing.gap * gaps, spacing.span * LARGEST_DIAMETER);
  const count = cloud.positions.length / 3;
  budget.take(count * 4, "the points' sizes");
  cloud.sizes = new Float32Array(count).fill(diameter);
  return {
    pointSize: LEAST_POINT_SIZE,
    pointShape: diameter < spacing.span * LEAST_ROUND_DIAMETER ? 'square' : 'round',
  };
}

const areStrokes = ({ geometry: { mode = 'triangles' } }: Part): boolean => !mode.startsWith('triangle');

export function* dressStrokes(scene: SceneNode, budget: Budget): Steps {
  // Triangles may share a material, so it is replaced and not changed.
  const dresserOf = memoize((geometry: MeshData) => {
    const sizing = geometry.mode === 'points' ? sizePoints(geometry, budget) : {};
    return memoize((material: Material | undefined = {}): Material => {
      if (geometry.colors || !isBlank(material)) return { ...material, ...sizing };
      return { ...material, ...sizing, color: [...PLAIN_COLOR, material.color?.[3] ?? 1], metallic: 0 };
    });
  });
  let visited = 0;
  for (const node of scene.traverse()) {
    if (++visited % NODES_A_STEP === 0) yield;
    for (const part of node.parts) {
      if (!areStrokes(part)) continue;
      const dress = dresserOf(part.geometry);
      part.material = dress(part.material);
      for (const [name, material] of Object.entries(part.variants ?? {}))
        (part.variants as Record<string, Material>)[name] = dress(material);
      yield;
    }
  }
}
