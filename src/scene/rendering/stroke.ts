// One draw of a scene: a part's mesh, and the brush that it is drawn with.
import type { Steps } from '../../common/pace.js';
import type { Mesh, Rasterizer } from '../../raster/types.js';
import type { Camera } from '../../viewing/camera.js';
import type { Instances } from '../graph/types.js';
import type { Brush } from './brushes.js';
import type { Item } from './gather.js';
import { drawWithProgram } from './shader-material.js';
import { drawSurface } from './surface/surface.js';
import type { SurfaceState, SurfaceView } from './surface/types.js';

const STROKES_IN_A_STEP = 16;

export interface Stroke {
  item: Item;
  mesh: Mesh;
  brush: Brush;
  instances: Instances | undefined;
}

/** A surface is drawn by `seenFrom`, and a program by `camera`. */
export function* drawStrokes(
  raster: Rasterizer,
  strokes: readonly Stroke[],
  seenFrom: SurfaceView,
  camera: Camera,
  changes?: SurfaceState,
): Steps {
  for (let index = 0; index < strokes.length; index++) {
    drawStroke(raster, strokes[index], seenFrom, camera, changes);
    if (index % STROKES_IN_A_STEP === 0) yield;
  }
}

function drawStroke(
  raster: Rasterizer,
  { item, mesh, brush, instances }: Stroke,
  seenFrom: SurfaceView,
  camera: Camera,
  changes?: SurfaceState,
): void {
  const { program, surface } = brush;
  const { material, modelView } = item;
  const state = changes ? { ...brush.state, ...changes } : brush.state;
  state.instances = instances;
  if (program) return drawWithProgram(raster, mesh, { program, uniforms: material.uniforms, modelView, camera }, state);
  surface.view = seenFrom;
  surface.modelView = modelView;
  surface.jointMatrices = item.pose?.jointMatrices;
  surface.morphWeights = item.pose?.morphWeights;
  drawSurface(raster, mesh, surface, state);
}
