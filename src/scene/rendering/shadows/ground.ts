// A shadow catcher: an invisible ground that shows only the scene's shadow.
import type { Steps } from '../../../common/pace.js';
import { WasmRasterizer } from '../../../raster/rasterizer.js';
import type { Rasterizer } from '../../../raster/types.js';
import type { Bounds } from '../../../viewing/camera.js';
import { dot, invert, multiply, normalize } from '../../../viewing/vectors.js';
import { sceneBounds } from '../../graph/measure.js';
import { flipsPicture } from '../../graph/transform.js';
import { WHITE } from '../materials.js';
import type { Settings } from '../settings.js';
import { drawWithMaterial } from '../surface/surface.js';
import type { FixedFunctionState, ViewUniforms } from '../surface/types.js';
import type { Uploads } from '../uploads.js';

const CORNERS = [
  [-1, -1],
  [-1, 1],
  [1, 1],
  [1, -1],
];
const SQUARE = {
  positions: CORNERS.flatMap(([x, z]) => [x, 0, z]),
  normals: CORNERS.flatMap(() => [0, 1, 0]),
  uvs: CORNERS.flat(),
  indices: [0, 1, 2, 0, 2, 3],
};
/** How far a shadow reaches beyond the box of what casts it, in heights of that. */
const REACH = 0.8;
/** Shows the square from above, over all of a view. */
const FROM_ABOVE = [1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1];
const UNSHADED = { color: [0, 0, 0, 0], depth: 1 };

export type DrawGround = (seenFrom: ViewUniforms, state: FixedFunctionState) => void;

/**
 * Queues the ground's map, for a view with shadows; `box` is around what casts them. The ground is to be painted before
 * all else, and needs no depth: the scene is above it, and it is not seen from below.
 */
export function* prepareGround(
  raster: Rasterizer,
  uploads: Uploads,
  { camera, scene, ground }: Settings,
  view: ViewUniforms,
  { min, max }: Bounds,
): Steps<DrawGround | undefined> {
  const { shadows } = view;
  if (ground === false || !shadows) return undefined;
  const level = ground ?? sceneBounds(scene).min[1];
  const reach = REACH * (max[1] - level);
  if (!(reach > 0)) return undefined;
  const [x, z] = [0, 2].map((axis) => (max[axis] - min[axis]) / 2);
  const place = [x + reach, 0, 0, 0, 0, reach, 0, 0, 0, 0, z + reach, 0, min[0] + x, level, min[2] + z, 1];
  const modelView = multiply(camera.view, place);
  const draw = (seenFrom: ViewUniforms, state: FixedFunctionState): void =>
    drawWithMaterial(
      raster,
      uploads.geometry(SQUARE).mesh(),
      { view: seenFrom, modelView, shading: 'ground', color: WHITE, alphaMode: 'blend' },
      { ...state, depthTest: false },
    );

  const side = shadows.sky[0]?.depths.images[0].width ?? 1;
  const above = multiply(FROM_ABOVE, invert('the ground', modelView));
  function* drawFromAbove(): Steps {
    yield draw({ ...view, projection: above }, { cull: 'back', frontFace: 'cw' });
  }
  const map = yield* WasmRasterizer.check(raster).drawToTexture(side, side, UNSHADED, drawFromAbove());
  const up = normalize(modelView.subarray(4, 7));
  const light = shadows.sky.reduce((sum, { light = [] }) => sum + Math.max(0, dot(up, light)) * light[3], 0);
  const withGround = { ...shadows, ground: { map, light, footprint: [x / reach, z / reach] } };
  // The camera's near and far planes may fit the model closely. At a depth of zero, neither cuts the ground.
  const projection = Array.from(view.projection, (value, at) => (at % 4 === 2 ? 0 : value));
  const frontFace = flipsPicture(projection) ? 'cw' : 'ccw';
  return (seenFrom, state) =>
    draw({ ...seenFrom, projection, shadows: withGround }, { ...state, blend: 'alpha', cull: 'back', frontFace });
}
