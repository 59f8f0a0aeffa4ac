// Up is +y for an environment map and the ground, so a model with another up is turned to stand there, cameras and all.
import { SceneNode, type UpAxis, type View, fitCamera } from 'rastrum';

/** Turns a model's front, right and up, as the named views see them, onto those of a model whose up is +y. */
export function uprightMatrix(up: UpAxis): number[] {
  const { view } = fitCamera({ min: [-1, -1, -1], max: [1, 1, 1] }, { view: 'front', up });
  return [...Array.from(view).slice(0, 12).map(Math.round), 0, 0, 0, 1];
}

/** The same pictures of the same scene, in a world whose +y is `up`. */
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
