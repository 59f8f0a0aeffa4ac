import fc from 'fast-check';
import { PROJECTION_NAMES, SceneNode, VIEW_NAMES, axesGeometry, boxGeometry, cameraMatrix, cropCamera } from 'rastrum';
import { fitCamera, lookAt, mirrorCamera, perspective, pick, planeGeometry, project, sceneBounds } from 'rastrum';
import { stereoCameras, torusGeometry, type Camera, type DepthConvention, type Hit } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { FRONT, RED, group, openStage, square, translation, unlit } from './stage.js';

const VIEWPORT = [4, 2, 40, 30];
const number = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 997);
const vector = fc.tuple(number, number, number);
const stretch = fc.constantFrom(-1.5, -0.7, 0.6, 1, 2);
const placement = fc.record({
  translation: vector,
  rotation: vector.map((xyz) => [...xyz, 0.5]),
  scale: fc.tuple(stretch, stretch, stretch),
});

/** Each node and instance has a colour of its own. */
const scenes = fc.tuple(placement, placement, placement, placement).map(([first, second, third, all]) => {
  const instances = {
    matrices: [...translation(0.6, 0, 0), ...translation(-0.6, 0.1, 0.3)],
    colors: [0, 0, 1, 1, 1, 0, 1, 1],
  };
  const children = [
    new SceneNode({ ...first, parts: [{ geometry: planeGeometry({ size: 2 }), material: unlit([255, 0, 0, 255]) }] }),
    new SceneNode({
      ...second,
      parts: [{ geometry: torusGeometry({ segments: 7, sides: 5 }), material: unlit([0, 255, 0, 255]) }],
    }),
    new SceneNode({ ...third, instances, parts: [{ geometry: boxGeometry(), material: unlit([255, 255, 255, 255]) }] }),
  ];
  // Faces that lie in one plane would leave the winner to rounding.
  children.forEach((child, i) => child.rotate(0.3 * (i + 1), [1, 2 - i, 3]));
  return new SceneNode({ ...all, children });
});

function colorOf(hit: Hit | undefined): number[] {
  if (!hit) return [0, 0, 0, 0];
  const tint = (i: number) => (hit.instance === undefined ? 1 : hit.node.instances!.colors![hit.instance * 4 + i]);
  return Array.from(hit.part.material!.color!, (value, i) => value * tint(i) * 255);
}

type Kind = [name: string, create: (scene: SceneNode, depth?: DepthConvention) => Camera];
const fitted = (scene: SceneNode, options: object) => fitCamera(sceneBounds(scene), { aspect: 4 / 3, ...options });
const KINDS: Kind[] = [
  ...VIEW_NAMES.map((view): Kind => [`the ${view} view`, (scene, depth) => fitted(scene, { view, depth })]),
  ...PROJECTION_NAMES.map((projection): Kind => [
    `${projection} from the left`,
    (scene, depth) => fitted(scene, { view: 'left', projection, depth }),
  ]),
  ['a mirror', (scene, depth) => mirrorCamera(fitted(scene, { depth }))],
  [
    'one eye of a pair',
    (scene, depth) => stereoCameras(fitted(scene, { depth }), { separation: 1, convergence: 6 }).left,
  ],
  ['a crop', (scene, depth) => cropCamera(fitted(scene, { depth }), [1, 1, 2, 2], [0, 0, 4, 4])],
  [
    'an infinite camera amid the scene',
    (scene, depth) => ({
      view: lookAt(
        scene.translation.map((value) => value + 0.7),
        scene.translation,
        [0, 1, 0],
      ),
      projection: perspective(1.5, 4 / 3, 0.5, Infinity, depth),
      depth,
    }),
  ],
];

describe('pick', () => {
  it.each(KINDS)('agrees with the drawn pixel under %s', async (_, createCamera) => {
    const { draw } = await openStage(48, 32);
    const depths = fc.constantFrom<DepthConvention[]>('negative-one-to-one', 'zero-to-one', 'reversed');
    let hits = 0;
    const agrees = fc.asyncProperty(scenes, depths, async (scene, depth) => {
      const camera = createCamera(scene, depth);
      const picture = await draw(scene, { camera, viewport: VIEWPORT });
      for (const [x, y] of picture.pixels().filter((_, i) => i % 5 === 0)) {
        const pickNear = (dx: number, dy: number) => pick(scene, camera, [x + 0.5 + dx, y + 0.5 + dy], VIEWPORT);
        const hit = pickNear(0, 0);
        if (hit) {
          hits++;
          const [windowX, windowY] = project(hit.point, cameraMatrix(camera), VIEWPORT);
          expect(Math.abs(windowX - x - 0.5) + Math.abs(windowY - y - 0.5)).toBeLessThan(1e-6);
        }
        if (String(colorOf(hit)) === String(picture.at(x, y))) continue;
        // The rasterizer snaps corners to 1/256 pixel, so a centre that close to an outline may fall on either side.
        const around = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => colorOf(pickNear(dx / 64, dy / 64))));
        expect(around).toContainEqual(picture.at(x, y));
      }
    });
    await fc.assert(agrees, { numRuns: 8 });
    expect(hits).toBeGreaterThan(20);
  });

  it('gives the nearest world point, and passes through hidden nodes', () => {
    const [front, back] = [1, -1].map((z) => square({}, { translation: [0, 0, z] }));
    const scene = group(back, front);
    expect(pick(scene, FRONT, [20, 12], [0, 0, 32, 32])).toEqual({
      node: front,
      part: front.parts[0],
      point: [0.25, -0.25, 1],
    });
    front.visible = false;
    expect(pick(scene, FRONT, [20, 12], [0, 0, 32, 32])?.node).toBe(back);
  });

  it('passes through the holes of a mask', async () => {
    const { draw, viewport } = await openStage();
    const texture = { width: 2, height: 1, data: [...RED, 0, 0, 0, 0], magFilter: 'nearest' } as const;
    const scene = square({ alphaMode: 'mask', colorMap: { texture, transform: [2, 0, 0, 1, 0, 0] } });
    const picture = await draw(scene, FRONT);
    expect(picture.drawn()).toHaveLength(128);
    expect(picture.pixels().filter(([x, y]) => pick(scene, FRONT, [x + 0.5, y + 0.5], viewport))).toEqual(
      picture.drawn(),
    );
  });

  it('finds lines and points within their width', () => {
    const lines = new SceneNode({ parts: [{ geometry: axesGeometry(), material: { lineWidth: 4 } }] });
    const dot = new SceneNode({
      parts: [{ geometry: { mode: 'points', positions: [-0.5, -0.5, 0] }, material: { pointSize: 6 } }],
    });
    const at = (x: number, y: number) => pick(group(lines, dot), FRONT, [x, y], [0, 0, 32, 32]);
    expect([at(24, 17.5)?.point, at(24, 18.5)]).toEqual([[0.5, 0, 0], undefined]);
    expect([at(10.5, 5.5)?.point, at(11.5, 8)]).toEqual([[-0.5, -0.5, 0], undefined]);
  });
});
