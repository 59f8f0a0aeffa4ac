import { SceneNode, boxGeometry, fitCamera, project, cameraMatrix, sceneBounds, wireBoxGeometry } from 'rastrum';
import type { Style } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { BLUE, FRONT, NOTHING, RED, group, openStage, square, unlit } from './stage.js';

const BLACK = [0, 0, 0, 255];
const box = new SceneNode({ parts: [{ geometry: boxGeometry(), material: unlit(RED) }] });
const camera = fitCamera(sceneBounds(box), { view: 'trimetric' });

describe('styles', () => {
  it('draws the wireframe of a box as a wire box', async () => {
    const { draw } = await openStage(96, 96, 4);
    const wireBox = new SceneNode({ parts: [{ geometry: wireBoxGeometry(), material: unlit(RED) }] });
    const expected = await draw(wireBox, camera);
    expect(expected.drawn().length).toBeGreaterThan(500);
    expect((await draw(box, camera, { style: 'wireframe' })).drawn()).toEqual(expected.drawn());
  });

  it.each([
    ['solid', RED, RED, RED],
    ['wireframe', RED, RED, NOTHING],
    ['hidden-line', BLACK, NOTHING, NOTHING],
    ['solid-with-edges', BLACK, RED, RED],
  ])('draws the near edge, the far edge and the face in %s', async (style, nearEdge, farEdge, face) => {
    const { draw, viewport } = await openStage(96);
    const picture = await draw(box, camera, { style: style as Style, edgeWidth: 3 });
    function colorAt(point: number[]) {
      const [x, y] = project(point, cameraMatrix(camera), viewport);
      return picture.at(Math.floor(x), Math.floor(y));
    }
    for (let y = -0.4; y < 0.45; y += 0.05) expect(colorAt([0.5, y, 0.5])).toEqual(nearEdge);
    expect(colorAt([-0.5, -0.2, -0.5])).toEqual(farEdge);
    expect(colorAt([-0.3, 0.2, 0.5])).toEqual(face);
  });

  it('hides lines behind a face whose middle is farther away than theirs', async () => {
    const { draw } = await openStage();
    const slope = square({}, { translation: [-2, 0, -1], scale: [12, 4, 1] }).rotate(-Math.PI / 4, [0, 1, 0]);
    expect((await draw(group(square({}), slope), FRONT, { style: 'hidden-line' })).drawn()).toEqual([]);
  });

  it('chooses an ink that shows on the background, unless one is given', async () => {
    const { draw } = await openStage();
    const options = { style: 'hidden-line', background: [0, 0, 0, 1] } as const;
    expect((await draw(box, camera, options)).colors()).toEqual([BLACK, [255, 255, 255, 255]]);
    expect((await draw(box, camera, { ...options, edgeColor: [0, 0, 1, 1] })).colors()).toEqual([BLACK, BLUE]);
  });
});
