import { fitDepth, fourViews, mirrorCamera, orbitCamera, stereoViews, tracePoint, type View } from 'rastrum';
import { widen, type CameraRig } from './camera-rig.js';
import type { Settings } from './settings.js';
import type { Subject } from './subject.js';

/** The distance between the eyes, as a part of the distance to the target. */
const EYE_SEPARATION = 1 / 30;
const MIRROR_SIZE = 0.28;
const MIRROR_BACKGROUND = [0.2, 0.23, 0.29, 1];

/** The views that make up a frame of this size. Each has a viewport. */
export function layOut(subject: Subject, rig: CameraRig, { layout }: Settings, width: number, height: number): View[] {
  const { camera, target } = rig;
  const whole = [0, 0, width, height];
  switch (layout) {
    case 'single':
      return [{ camera, viewport: whole }];
    case 'four-view':
      return fourViews(subject.bounds, whole, { margin: 0.1 }).map((view) => ({
        ...view,
        camera: fitDepth(view.camera, subject.reach),
      }));
    case 'mirror': {
      // It hangs behind the model, and so shows the far side.
      const behind = fitDepth(orbitCamera(camera, target, [Math.PI, 0]), subject.reach);
      const gap = 0.02 * Math.min(width, height);
      const [across, tall] = [width * MIRROR_SIZE, height * MIRROR_SIZE];
      const viewport = [width - across - gap, height - tall - gap, across, tall];
      return [
        { camera, viewport: whole },
        { camera: mirrorCamera(behind), viewport, background: MIRROR_BACKGROUND },
      ];
    }
    default: {
      const convergence = Math.abs(tracePoint(camera, target, whole).eye[2]);
      const eye = layout === 'side-by-side' ? widen(camera, 0.5) : camera;
      return stereoViews(eye, whole, { layout, convergence, separation: convergence * EYE_SEPARATION });
    }
  }
}

/** The topmost view at a window point. */
export function viewAt(views: View[], [x, y]: number[]): View | undefined {
  return views.findLast(({ viewport = [] }) => {
    const [left, bottom, width, height] = Array.from(viewport);
    return x >= left && x <= left + width && y >= bottom && y <= bottom + height;
  });
}
