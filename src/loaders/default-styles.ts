// Files seldom say how their lines and points are to look. This gives them a colour and a size that show.
import type { Material, MeshData, Part, SceneNode } from 'rastrum';
import { memoize, remembered } from '../common/memoize.js';
import type { Steps } from '../common/pace.js';
import type { Budget } from './budget.js';
import { measureSpacing } from './point-spacing.js';

/** It stands out as well on a white page as on a black one. */
const PLAIN_COLOR = [0.18, 0.2, 0.23];
/** In pixels: a few points must each be seen. */
const LEAST_POINT_SIZES = { few: 4, many: 2 };
const FEW = 100;
/** In point spacings. Points with colours or normals merge into a surface; others would then be a mere silhouette. */
const DIAMETERS = { closed: 2, stippled: 0.7 };
/** As a share of the cloud's size, so that the points of a sparse cloud stay dots. */
const LARGEST_DIAMETER = 0.04;
/**
 * As a share of the cloud's size. A smaller point is a pixel or two in a picture of the whole, and squares are faster.
 */
const LEAST_ROUND_DIAMETER = 0.005;
const NODES_A_STEP = 1024;

/** Whether it is glTF's default, white metal, which is what a file gets that says nothing. */
function isBlank({ color, colorMap, emissive, emissiveMap, metallic, roughness, shading }: Material): boolean {
  if (colorMap || emissiveMap || Array.from(emissive ?? []).some(Boolean)) return false;
  if (!color) return true;
  return shading !== 'unlit' && [color[0], color[1], color[2], metallic, roughness].every((value) => value === 1);
}

type PointStyle = Pick<Material, 'pointSize' | 'pointShape'> & Pick<MeshData, 'sizes'>;

function styleByDensity(cloud: MeshData, budget: Budget): PointStyle {
  const vertices = Math.floor(cloud.positions.length / 3);
  const count = cloud.indices?.length ?? vertices;
  const pointSize = count <= FEW ? LEAST_POINT_SIZES.few : LEAST_POINT_SIZES.many;
  const spacing = measureSpacing(cloud, count);
  if (!spacing) return { pointSize, pointShape: 'round' };
  const gaps = cloud.colors || cloud.normals || cloud.uvs ? DIAMETERS.closed : DIAMETERS.stippled;
  const diameter = Math.min(spacing.gap * gaps, spacing.span * LARGEST_DIAMETER);
  const pointShape = diameter < spacing.span * LEAST_ROUND_DIAMETER ? 'square' : 'round';
  budget.take(vertices * 4, "the points' sizes");
  return { pointSize, pointShape, sizes: new Float32Array(vertices).fill(diameter) };
}

export const inPlainColor = (material: Material): Material => ({
  ...material,
  color: [...PLAIN_COLOR, material.color?.[3] ?? 1],
  metallic: 0,
});

export function changeMaterials(part: Part, change: (material: Material) => Material): void {
  part.material = change(part.material ?? {});
  part.variants &&= Object.fromEntries(Object.entries(part.variants).map(([name, it]) => [name, change(it)]));
}

/** Triangles may share a material with lines or points, so materials are replaced and not changed. */
export function* styleLinesAndPoints(scene: SceneNode, budget: Budget): Steps {
  const colored = memoize((material: Material) => (isBlank(material) ? inPlainColor(material) : material));
  // Clouds that share their vertices share their sizes.
  const styles = new Map<MeshData['positions'], PointStyle>();
  const styled = memoize(({ pointSize, pointShape }: PointStyle) =>
    memoize((material: Material): Material => ({ ...material, pointSize, pointShape })),
  );
  let visited = 0;
  for (const node of scene.traverse()) {
    if (++visited % NODES_A_STEP === 0) yield;
    for (const part of node.parts) {
      const { geometry } = part;
      const { mode = 'triangles', positions, colors } = geometry;
      if (mode.startsWith('triangle')) continue;
      if (!colors && !node.instances?.colors) changeMaterials(part, colored);
      // Splats have come with a style.
      if (mode === 'points' && !part.material?.pointShape) {
        const style = remembered(styles, positions, () => styleByDensity(geometry, budget));
        geometry.sizes = style.sizes;
        changeMaterials(part, styled(style));
      }
      yield;
    }
  }
}
