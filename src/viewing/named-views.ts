import { checkChoice } from '../common/check.js';
import { alongAxes, axesFacing, type Axes } from './look-at.js';
import { normalize, type Vector3 } from './vectors.js';

/** A way of looking at one face of a model. */
interface ViewStyle {
  perspective: boolean;
  /** Towards the eye, along the face's right, up and outward axes. */
  direction: Vector3;
  /** How far right and up a point is drawn for each unit that it recedes. */
  shear: [number, number];
}

const style = (perspective: boolean, direction: Vector3, shear: [number, number] = [0, 0]): ViewStyle => ({
  perspective,
  direction,
  shear,
});

const FRONTAL: Vector3 = [0, 0, 1];
const THREE_QUARTER = style(true, [0.7, 0.55, 1]);
const LENSES = { perspective: style(true, FRONTAL), orthographic: style(false, FRONTAL) };

const STYLES = {
  isometric: style(false, [1, 1, 1]),
  // The draughtsman's 1 : 1 : ½.
  dimetric: style(false, [1, 1, Math.sqrt(7)]),
  trimetric: style(false, [5, 3, 4]),
  cavalier: style(false, FRONTAL, [Math.SQRT1_2, Math.SQRT1_2]),
  cabinet: style(false, FRONTAL, [Math.SQRT1_2 / 2, Math.SQRT1_2 / 2]),
  // A shifted lens shows the top and the side while the picture plane stays parallel to the axes.
  'one-point': style(true, FRONTAL, [0.65, 0.55]),
  'two-point': style(true, [0.8, 0, 1], [0, 0.4]),
  'three-point': style(true, [0.8, 1, 1]),
};

/** Outward normals, along the model's right, up and front. */
const FACES = {
  front: [0, 0, 1],
  back: [0, 0, -1],
  left: [-1, 0, 0],
  right: [1, 0, 0],
  top: [0, 1, 0],
  bottom: [0, -1, 0],
} satisfies Record<string, Vector3>;

/** The model's right, up and front. Its right is +x wherever that can be. */
const UP_AXES = {
  x: axesFacing([0, 0, 1], [1, 0, 0]),
  y: axesFacing([0, 0, 1], [0, 1, 0]),
  z: axesFacing([0, -1, 0], [0, 0, 1]),
  '-x': axesFacing([0, 0, 1], [-1, 0, 0]),
  '-y': axesFacing([0, 0, -1], [0, -1, 0]),
  '-z': axesFacing([0, 1, 0], [0, 0, -1]),
};

const VIEWS = { 'three-quarter': THREE_QUARTER, ...FACES, ...STYLES };
const PROJECTIONS = { ...LENSES, ...STYLES };

export type ViewName = keyof typeof VIEWS;
export type ProjectionName = keyof typeof PROJECTIONS;
export type UpAxis = keyof typeof UP_AXES;

/** What `fitCamera` accepts as `view`. */
export const VIEW_NAMES = Object.freeze(Object.keys(VIEWS) as ViewName[]);
/** What `fitCamera` accepts as `projection`. */
export const PROJECTION_NAMES = Object.freeze(Object.keys(PROJECTIONS) as ProjectionName[]);

export const modelAxes = (up: UpAxis = 'y'): Axes => checkChoice('up', up, UP_AXES);

function chooseStyle(view: ViewName, projection: ProjectionName | undefined): ViewStyle {
  const ofView = checkChoice('view', view, VIEWS);
  if (projection === undefined) return Array.isArray(ofView) ? LENSES.orthographic : ofView;
  const ofProjection = checkChoice<ProjectionName, ViewStyle>('projection', projection, PROJECTIONS);
  if (Array.isArray(ofView) || ofView === ofProjection) return ofProjection;

  if (projection in LENSES) {
    // A direction can be seen through either lens; a shear belongs to its own.
    const isSheared = ofView.shear.some((amount) => amount !== 0);
    if (!isSheared || ofView.perspective === ofProjection.perspective)
      return { ...ofView, perspective: ofProjection.perspective };
  } else if (ofView === THREE_QUARTER) return ofProjection;
  throw new RangeError(`view '${view}' cannot be drawn with projection '${projection}': give only one of them`);
}

/** A face as `view` is drawn in the style of `projection`; every other view is a style of the front. */
export function resolveView(view: ViewName = 'three-quarter', projection?: ProjectionName, up?: UpAxis) {
  const { perspective, direction, shear } = chooseStyle(view, projection);
  const named = VIEWS[view];
  const face = axesFacing(Array.isArray(named) ? named : FRONTAL, [0, 1, 0]);
  const model = modelAxes(up);
  const axes = axesFacing(normalize(direction), [0, 1, 0]).map((axis) => alongAxes(model, alongAxes(face, axis)));
  return { axes: axes as Axes, perspective, shear };
}
