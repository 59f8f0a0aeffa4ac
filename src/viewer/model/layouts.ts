// The ways to fill a frame with several views.
import { type View, cropCamera, fourViews, mirrorCamera, orbitCamera, stereoViews, tracePoint } from 'rastrum';
import type { ViewSettings } from 'rastrum/page';

type Layout = NonNullable<ViewSettings['layout']>;

/** The distance between the eyes, as a part of the distance to the target. */
const EYE_SEPARATION = 1 / 30;
const MIRROR_SIZE = 0.28;
const MIRROR_BACKGROUND = [0.2, 0.23, 0.29, 1];

const stereo =
  (layout: 'side-by-side' | 'red-cyan'): Layout =>
  ({ camera, target, viewport }) => {
    const [, , width, height] = viewport;
    // Each half shows the square in the middle, which the model fills.
    const scale = Math.min(width, height) / Math.min(width / 2, height);
    const [across, tall] = [(scale * width) / 2, scale * height];
    const half = cropCamera(camera, [(width - across) / 2, (height - tall) / 2, across, tall], viewport);
    const convergence = Math.abs(tracePoint(camera, target, viewport).eye[2]);
    const eyes = { layout, convergence, separation: convergence * EYE_SEPARATION };
    return stereoViews(layout === 'side-by-side' ? half : camera, viewport, eyes);
  };

/** It hangs behind the model, and so shows the far side. */
const mirror: Layout = ({ camera, target, viewport }): View[] => {
  const [, , width, height] = viewport;
  const gap = 0.02 * Math.min(width, height);
  const [across, tall] = [width * MIRROR_SIZE, height * MIRROR_SIZE];
  const behind = mirrorCamera(orbitCamera(camera, target, [Math.PI, 0]));
  const inset = [width - across - gap, height - tall - gap, across, tall];
  return [{ camera }, { camera: behind, viewport: inset, background: MIRROR_BACKGROUND }];
};

export const LAYOUTS: Record<string, Layout | undefined> = {
  single: undefined,
  'four-view': ({ bounds, viewport }) => fourViews(bounds, viewport, { margin: 0.1 }),
  'side-by-side': stereo('side-by-side'),
  'red-cyan': stereo('red-cyan'),
  mirror,
};
