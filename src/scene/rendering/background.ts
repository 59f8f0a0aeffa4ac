// What lies behind a view: a colour, or its environment map.
import { mat4, vec3 } from 'gl-matrix';
import { srgbToLinear } from '../../common/srgb.js';
import { cos, sin } from '../../common/trigonometry.js';
import type { Rasterizer } from '../../raster/types.js';
import { isPerspective, perspective } from '../../viewing/projections.js';
import { depthRuleOf } from '../graph/bounds.js';
import { WHITE } from './materials.js';
import type { Settings } from './settings.js';
import { drawWithMaterial } from './surface/surface.js';
import type { FixedFunctionState, ViewUniforms } from './surface/types.js';
import type { Uploads } from './uploads.js';

const TRIANGLE = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] };
/** A full-screen triangle, at a depth that every kind of clip volume holds. */
const FULL_SCREEN = [
  [-2, -2, 0.5],
  [6, -2, 0.5],
  [-2, 6, 0.5],
];

/** Blending and multisampling need colour that is multiplied by alpha. */
export const premultiplied = (rgba: ArrayLike<number>): number[] => [
  rgba[0] * rgba[3],
  rgba[1] * rgba[3],
  rgba[2] * rgba[3],
  rgba[3],
];

export const farDepthOf = (view?: Settings): number => (view && depthRuleOf(view.camera).away < 0 ? 0 : 1);

export const inLinearLight = (rgba: ArrayLike<number>): number[] =>
  premultiplied([
    srgbToLinear(rgba[0]),
    srgbToLinear(rgba[1]),
    srgbToLinear(rgba[2]),
    Math.min(1, Math.max(0, rgba[3])),
  ]);

export function environmentOf(
  { environmentMap, environmentRotation, camera }: Settings,
  uploads: Uploads,
): ViewUniforms['map'] {
  if (!environmentMap) return undefined;
  const toWorld = mat4.invert(new Float64Array(16), Array.from(camera.view)) ?? mat4.create();
  const [cosine, sine] = [cos(environmentRotation), sin(environmentRotation)];
  const rotation = [0, 4, 8].flatMap((column) => {
    const [x, y, z] = [toWorld[column], toWorld[column + 1], toWorld[column + 2]];
    return [x * cosine - z * sine, y, x * sine + z * cosine];
  });
  return { cubes: uploads.environment(environmentMap), rotation };
}

/** The vertical field of view with which a parallel view sees the map. Its own rays would all meet one texel. */
const SKY_FOV_Y = (40 * Math.PI) / 180;

function throughLens(view: ViewUniforms): ViewUniforms {
  const { projection } = view;
  if (isPerspective(projection)) return view;
  // The triangle is placed in clip space, so the planes only have to be valid.
  return { ...view, projection: perspective(SKY_FOV_Y, Math.abs(projection[5] / projection[0]), 1, 2) };
}

export function drawSkybox(
  raster: Rasterizer,
  uploads: Uploads,
  given: ViewUniforms,
  { viewport, colorMask }: FixedFunctionState,
): void {
  const view = throughLens(given);
  const toEye = mat4.invert(new Float64Array(16), Array.from(view.projection));
  if (!toEye) return;
  const [a, b, c] = FULL_SCREEN.map((corner) => Array.from(vec3.transformMat4(new Float64Array(3), corner, toEye)));
  const modelView = [
    ...b.map((value, i) => value - a[i]),
    0,
    ...c.map((value, i) => value - a[i]),
    0,
    0,
    0,
    1,
    0,
    ...a,
    1,
  ];
  const uniforms = { view, modelView, shading: 'background', color: WHITE, alphaMode: 'opaque' } as const;
  drawWithMaterial(raster, uploads.geometry(TRIANGLE).mesh(), uniforms, { viewport, colorMask, depthTest: false });
}
