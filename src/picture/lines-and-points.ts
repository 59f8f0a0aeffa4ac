// Changes to a model's lines and points.
import type { Material, Part, SceneNode } from 'rastrum';
import { memoize } from '../common/memoize.js';
import { changeMaterials, inPlainColor } from '../loaders/index.js';
import { cornersOf } from '../scene/graph/primitives.js';

/** In pixels, as the rasterizer has them. */
export const POINT_SIZES = [0.01, 1024] as const;
/** A smaller square cannot be told from a disc. */
const LEAST_ROUND_SIZE = 3;

function changeAll(parts: Part[], change: (material: Material) => Material): void {
  const changed = memoize(change);
  for (const part of parts) changeMaterials(part, changed);
}

const partsOf = (scene: SceneNode): Part[] => [...scene.traverse()].flatMap(({ parts }) => parts);

/** Gives all points one size in pixels, in place of their own. */
export function fixPointSize(scene: SceneNode, pointSize: number): void {
  const clouds = partsOf(scene).filter(({ geometry }) => geometry.mode === 'points');
  for (const { geometry } of clouds) geometry.sizes = undefined;
  const pointShape = pointSize < LEAST_ROUND_SIZE ? 'square' : 'round';
  changeAll(clouds, (material) => ({ ...material, pointSize, pointShape }));
}

/** Makes lines and points as much larger as the picture is. */
export function enlargeLinesAndPoints(scene: SceneNode, factor: number): void {
  changeAll(partsOf(scene), (material) => {
    const { lineWidth = 1, pointSize = 1 } = material;
    return { ...material, lineWidth: lineWidth * factor, pointSize: Math.min(pointSize * factor, POINT_SIZES[1]) };
  });
}

/** A wireframe has its materials' colours, and white mostly means that a map has the colour, or that nothing does. */
export function colorWires(scene: SceneNode): void {
  const isWhite = ({ color = [1, 1, 1] }: Material) => color[0] === 1 && color[1] === 1 && color[2] === 1;
  const plain = partsOf(scene).filter(({ geometry }) => !geometry.colors && cornersOf(geometry) === 3);
  changeAll(plain, (material) => (isWhite(material) ? inPlainColor(material) : material));
}
