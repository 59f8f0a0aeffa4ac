// What grows with a scene's size, each against a case that shows what it should cost.
import {
  SceneNode,
  boxGeometry,
  createRasterizer,
  createRenderer,
  sceneBounds,
  fitCamera,
  torusGeometry,
} from 'rastrum';
import type { Rasterizer } from 'rastrum';
import { checkLikeness } from '../agreement.js';
import { CORES } from '../environment.js';
import { withRatios, type Row } from '../figures.js';
import type { Drawer } from '../job.js';
import { race, raceDrawers, withLongTurns, type Contestant, type Effort } from '../race.js';
import { openRastrumScene } from '../renderers/rastrum-scene.js';
import { permutation, place, random } from '../shapes.js';
import { frameShot } from '../shot.js';
import { measureEach, type Section } from './section.js';

const COPIES = 100_000;
const PICKS = 1000;
const SIDE = 512;

const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

function timed(work: () => void): number[] {
  const start = performance.now();
  work();
  return [performance.now() - start];
}

/** Before each frame, `moving` of the boxes rise or sink a little. */
function raceCopies(moving: number, effort: Effort): Promise<Row> {
  const next = random(0);
  const parts = [{ geometry: boxGeometry(), material: { color: [0.8, 0.4, 0.2, 1] } }];
  const places = times(COPIES, () => times(3, () => next() * 200));
  const children = places.map((translation) => new SceneNode({ translation, parts }));
  const matrices = Float32Array.from(places.flatMap(([x, y, z]) => place(x, y, z)));
  const instanced = new SceneNode({ parts, instances: { matrices } });
  const shot = frameShot(instanced, 1280, 720);

  async function open(scene: SceneNode, setHeight: (copy: number, y: number) => void): Promise<Drawer> {
    const drawer = await openRastrumScene(scene, shot, { samples: 1, threads: CORES });
    let frames = 0;
    function drawFrame() {
      const lift = 0.1 * (frames++ % 2);
      for (let mover = 0; mover < moving; mover++) {
        const copy = Math.floor((mover * COPIES) / moving);
        setHeight(copy, places[copy][1] + lift);
      }
      return drawer.drawFrame();
    }
    return { ...drawer, drawFrame };
  }
  return raceDrawers(withLongTurns(effort), {
    drawers: {
      from: () => open(instanced, (copy, y) => (matrices[copy * 16 + 13] = y)),
      to: () => open(new SceneNode({ children }), (copy, y) => (children[copy].translation[1] = y)),
    },
    check: (pictures) => checkLikeness(pictures, { meanLevels: 0.5, farShare: 0.005 }),
  });
}

/** `order` gives the children's indices as they are to go. */
async function raceRemoval(order: (count: number) => ArrayLike<number>, { rounds }: Effort): Promise<Row> {
  const removing = (count: number) => () => {
    const children = times(count, () => new SceneNode());
    const parent = new SceneNode({ children });
    const leaving = Array.from(order(count), (index) => children[index]);
    return timed(() => {
      for (const child of leaving) parent.remove(child);
      if (parent.children.length > 0) throw new Error('some children stayed');
    });
  };
  const contestants = { from: removing(10_000), to: removing(100_000) };
  // A round to warm up.
  await race(contestants, 1);
  return race(contestants, rounds);
}

function picking(raster: Rasterizer, triangles: number): Contestant {
  const segments = Math.sqrt(triangles);
  const scene = new SceneNode({ parts: [{ geometry: torusGeometry({ segments, sides: segments / 2 }) }] });
  const camera = fitCamera(sceneBounds(scene), { aspect: 1 });
  const renderer = createRenderer(raster);
  const next = random(0);
  const points = times(PICKS, () => [next() * SIDE, next() * SIDE]);
  const countHits = () => points.filter((point) => renderer.pick(scene, camera, point, [0, 0, SIDE, SIDE])).length;
  // The first pick builds the hierarchy, and the others warm up.
  if (countHits() === 0) throw new Error('no pick hit the torus');
  return () => times(5, () => timed(countHits)).flat();
}

async function racePicking({ rounds }: Effort): Promise<Row> {
  const raster = await createRasterizer({ width: SIDE, height: SIDE, threads: 1 });
  try {
    return await race({ from: picking(raster, 10_000), to: picking(raster, 1_000_000) }, rounds);
  } finally {
    await raster.dispose();
  }
}

const RACES: Record<string, (effort: Effort) => Promise<Row>> = {
  'a still frame, from 100,000 instances to as many nodes': (effort) => raceCopies(0, effort),
  'the same with 1% moving': (effort) => raceCopies(COPIES / 100, effort),
  'removal at the front, from 10,000 children to 100,000': (effort) =>
    raceRemoval((count) => times(count, (index) => index), effort),
  'the same at the back': (effort) => raceRemoval((count) => times(count, (index) => count - 1 - index), effort),
  'the same at random': (effort) => raceRemoval((count) => permutation(count, random(0)), effort),
  '1,000 picks, from 10,000 triangles to 1,000,000': racePicking,
};

export const largeScenes: Section = async ({ effort }) => ({
  title: `Large scenes, in Node; frames are 1280×720, on ${CORES} thread(s)`,
  rows: await measureEach(Object.keys(RACES), async (name) => withRatios(await RACES[name](effort), [['to', 'from']])),
});
