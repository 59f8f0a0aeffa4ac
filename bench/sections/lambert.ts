import { loadModel } from 'rastrum/loaders';
import { checkSilhouettes } from '../agreement.js';
import { timeWithBenchmarkJs } from '../benchmark-js.js';
import { THREAD_COUNTS, hasPeer } from '../environment.js';
import { withRatios, type Row } from '../figures.js';
import { raceDrawers, rastrumOn, type DrawerRace, type Effort } from '../race.js';
import { openRastrumScene } from '../renderers/rastrum-scene.js';
import { frameShot } from '../shot.js';
import { measureEach, type Section } from './section.js';

async function raceModel(file: string, effort: Effort): Promise<Row> {
  const { scene } = await loadModel(file);
  const shot = frameShot(scene, 512, 512);
  const drawers: DrawerRace['drawers'] = {};
  for (const threads of THREAD_COUNTS)
    drawers[rastrumOn(threads)] = () => openRastrumScene(scene, shot, { samples: 1, threads, shading: 'lambert' });
  if (hasPeer('poppygl'))
    drawers.poppygl = async () => (await import('../renderers/poppygl.js')).openPoppygl(file, shot);
  const row = await raceDrawers(effort, {
    drawers,
    check: (pictures) => checkSilhouettes(shot.width, pictures),
    timer: timeWithBenchmarkJs,
  });
  return withRatios(
    row,
    THREAD_COUNTS.map((threads) => ['poppygl', rastrumOn(threads)]),
  );
}

export const lambert: Section = async ({ models, effort }) => ({
  title: 'A warm 512×512 Lambert frame without multisampling, in Node',
  isRace: true,
  rows: await measureEach(models, (file) => raceModel(file, effort)),
});
