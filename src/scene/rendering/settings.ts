import {
  checkArray,
  checkBoolean,
  checkChoice,
  checkFinite,
  checkObject,
  checkRange,
  checkVector,
  describe,
} from '../../common/check.js';
import { checkRectangle } from '../../raster/draw-options.js';
import { checkCamera } from '../../viewing/checks.js';
import { MAPS_READ, WHITE } from './materials.js';
import { type SceneNode, checkNode } from '../graph/node.js';
import type { RenderOptions, View } from './render-types.js';

const TRANSPARENT = [0, 0, 0, 0];
const BLACK = [0, 0, 0, 1];

/** What each style does with triangles. */
const STYLES = {
  solid: { faces: 'shaded', hasEdges: false },
  wireframe: { faces: 'none', hasEdges: true },
  'hidden-line': { faces: 'depth-only', hasEdges: true },
  'solid-with-edges': { faces: 'shaded', hasEdges: true },
} as const;

const isDark = (rgba: ArrayLike<number>): boolean => rgba[3] > 0.5 && rgba[0] + 2 * rgba[1] + rgba[2] < 1.6;

/** The map is drawn over black. */
export const colorOf = (background: RenderOptions['background'] = TRANSPARENT): ArrayLike<number> =>
  background === 'environment' ? BLACK : checkVector('background', background, 4);

export type Settings = ReturnType<typeof settingsOf>;

/** Checks a view, and fills it in from the frame's options and the defaults. */
export function settingsOf(view: View, scene: SceneNode, frame: RenderOptions) {
  const {
    camera,
    viewport,
    colorMask,
    background: wanted = frame.background ?? TRANSPARENT,
    environmentMap = frame.environmentMap,
    environmentRotation = frame.environmentRotation ?? 0,
    shadows = frame.shadows ?? false,
    ground = frame.ground,
    variant = frame.variant,
    style = frame.style ?? 'solid',
    shading = frame.shading,
    environment = frame.environment ?? 1,
    ambient = frame.ambient ?? [0, 0, 0],
    exposure = frame.exposure ?? 1,
    toneMapping = frame.toneMapping ?? true,
    edgeColor = frame.edgeColor,
    edgeWidth = frame.edgeWidth ?? 1,
    edgeAngle = frame.edgeAngle ?? 0.001,
    depthSpan = frame.depthSpan,
  } = checkObject('view', view);
  const { faces, hasEdges } = checkChoice('style', style, STYLES);
  if (shading !== undefined) checkChoice('shading', shading, MAPS_READ);
  const background = wanted !== false && colorOf(wanted);
  if (wanted === 'environment' && !environmentMap)
    throw new TypeError("a background of 'environment' needs an environmentMap");
  if (variant !== undefined && typeof variant !== 'string')
    throw new TypeError(`variant must be a name, not ${describe(variant)}`);
  const ink = faces === 'depth-only' && isDark(background || colorOf(frame.background)) ? WHITE : BLACK;

  return {
    scene: view.scene ? checkNode('view.scene', view.scene) : scene,
    camera: checkCamera(camera),
    viewport: viewport && checkRectangle('viewport', viewport),
    colorMask: colorMask && checkArray('colorMask', colorMask, 4),
    background,
    showsMap: wanted === 'environment',
    environmentMap: environmentMap && checkObject('environmentMap', environmentMap),
    environmentRotation: checkFinite('environmentRotation', environmentRotation),
    shadows: checkBoolean('shadows', shadows) && shading !== 'depth' && shading !== 'normals',
    ground: ground === undefined || ground === false ? ground : checkFinite('ground', ground),
    variant,
    faces,
    hasEdges,
    shading,
    environment: checkRange('environment', environment, 0, 1e30),
    ambient: checkVector('ambient', ambient, 3),
    exposure: checkRange('exposure', exposure, 0, 1e30),
    toneMapping: checkBoolean('toneMapping', toneMapping),
    /** Absent when edges take the colour of their material. */
    edgeColor: edgeColor ? checkVector('edgeColor', edgeColor, 4) : faces === 'none' ? undefined : ink,
    edgeWidth: checkRange('edgeWidth', edgeWidth, 0.01, 1024),
    edgeAngle: checkRange('edgeAngle', edgeAngle, 0, Math.PI),
    depthSpan: depthSpan && checkVector('depthSpan', depthSpan, 2),
  };
}
