// Turns the options that say where to look into cameras and views.
import { type Camera, SceneNode, type UpAxis, type View, cameraMatrix, fitCamera, fitDepth } from 'rastrum';
import { fourViews, lookAt, nodeCamera, ortho, panCamera, perspective, project, stereoViews } from 'rastrum';
import { checkChoice, checkVector } from '../common/check.js';
import { type Extent, upVector } from './extent.js';
import { type RenderModelOptions, chooseCamera } from './options.js';

type Name = keyof RenderModelOptions;
/** Once `'auto'` has been decided. */
type ViewOptions = RenderModelOptions & { up: UpAxis };

const DEFAULT_FOV_Y = (40 * Math.PI) / 180;
/** The stereographer's rule of thumb. */
const SEPARATION_TO_DISTANCE = 1 / 30;
const PLACEMENT: Name[] = ['view', 'projection', 'fovY', 'eye', 'target'];
const ASPECT_SHARES = { single: 1, 'four-view': 1, 'side-by-side': 1 / 2, 'red-cyan': 1 };

/** Refuses options that contradict each other, before anything is loaded. */
export function checkViewOptions(options: RenderModelOptions): void {
  const { camera, eye, target, projection, layout = 'single', up = 'y' } = options;
  function exclude(given: string, others: Name[]): void {
    const other = others.find((name) => options[name] !== undefined);
    if (other) throw new RangeError(`${given} and ${other} cannot be used together`);
  }
  checkChoice('layout', layout, ASPECT_SHARES);
  checkChoice('up', up, { x: 0, y: 0, z: 0, '-x': 0, '-y': 0, '-z': 0, auto: 0 });
  if (layout === 'four-view') exclude("layout 'four-view'", [...PLACEMENT, 'camera']);
  if (camera !== undefined) exclude('camera', PLACEMENT);
  if (target !== undefined) checkVector('target', target, 3);
  if (eye === undefined) return;
  exclude('eye', ['view']);
  checkChoice<string, unknown>('with eye, projection', projection ?? 'perspective', {
    perspective,
    orthographic: ortho,
  });
}

/** The other views need only the model's box. */
export function fitsToPoints({ layout, camera, eye }: RenderModelOptions): boolean {
  return layout !== 'four-view' && camera === undefined && eye === undefined;
}

export function viewsOf(scene: SceneNode, extent: Extent, viewport: number[], options: ViewOptions): View[] {
  const { layout = 'single', up } = options;
  if (layout === 'four-view') return fourViews(extent.bounds, viewport, { up });
  const aspect = (ASPECT_SHARES[layout] * viewport[2]) / viewport[3];
  const camera = cameraOf(scene, extent, aspect, options);
  if (layout === 'single') return [{ camera }];

  const [x, y, z] = Array.from(options.target ?? extent.center);
  const { view } = camera;
  const convergence = Math.abs(view[2] * x + view[6] * y + view[10] * z + view[14]) || 1;
  return stereoViews(camera, viewport, { layout, convergence, separation: convergence * SEPARATION_TO_DISTANCE });
}

function cameraOf(scene: SceneNode, extent: Extent, aspect: number, options: ViewOptions): Camera {
  const { view, projection, up, fovY, eye, target } = options;
  const { bounds, points, center } = extent;
  if (options.camera !== undefined) return ownCamera(scene, options.camera, aspect);
  if (eye !== undefined) return fitDepth(placedCamera(eye, target ?? center, aspect, options), bounds);

  const fitted = fitCamera(bounds, { view, projection, up, fovY, aspect, points });
  return target === undefined ? fitted : centerOn(fitted, target);
}

/** Pans until the point is in the middle of the frame. */
export function centerOn(camera: Camera, point: ArrayLike<number>): Camera {
  const square = [0, 0, 2, 2];
  const [x, y] = project(point, cameraMatrix(camera), square);
  return panCamera(camera, point, [1 - x, 1 - y], square);
}

function ownCamera(scene: SceneNode, wanted: string | number, aspect: number): Camera {
  const node = chooseCamera(scene, wanted);
  // The camera keeps its vertical field of view and takes the frame's aspect, so that nothing is stretched.
  node.lens &&= { ...node.lens, aspect };
  return nodeCamera(node);
}

/** Its near and far planes are still to be fitted. */
function placedCamera(eye: ArrayLike<number>, target: ArrayLike<number>, aspect: number, options: ViewOptions) {
  const view = lookAt(eye, target, upVector(options.up));
  const projection = perspective(options.fovY ?? DEFAULT_FOV_Y, aspect, 1, 2);
  if (options.projection !== 'orthographic') return { view, projection };
  // As much as the perspective lens shows at the target.
  const distance = Math.sqrt([0, 1, 2].reduce((sum, i) => sum + (eye[i] - target[i]) * (eye[i] - target[i]), 0));
  const top = distance / projection[5];
  return { view, projection: ortho(-top * aspect, top * aspect, -top, top, 1, 2) };
}

/** Turns a model's front, right and up, as the named views see them, onto those of a model whose up is +y. */
export function uprightMatrix(up: UpAxis): number[] {
  const { view } = fitCamera({ min: [-1, -1, -1], max: [1, 1, 1] }, { view: 'front', up });
  return [...Array.from(view).slice(0, 12).map(Math.round), 0, 0, 0, 1];
}

/** Environment maps and the ground have +y up, so a model with another up axis is rotated to it, cameras and all. */
export function standUpright(scene: SceneNode, views: View[], up: UpAxis = 'y'): [SceneNode, View[]] {
  if (up === 'y') return [scene, views];
  const matrix = uprightMatrix(up);
  // A rotation is undone by its transpose.
  const turnedBack = (view: ArrayLike<number>) =>
    Float64Array.from({ length: 16 }, (_, at) =>
      [0, 4, 8, 12].reduce((sum, column) => sum + view[column + (at & 3)] * matrix[column + (at >> 2)], 0),
    );
  return [
    new SceneNode({ matrix, children: [scene] }),
    views.map((view) => ({ ...view, camera: { ...view.camera, view: turnedBack(view.camera.view) } })),
  ];
}
