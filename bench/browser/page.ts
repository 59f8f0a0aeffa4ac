// The races that run inside Chromium, where Rastrum and its peer take turns in one page.
import { loadEnvironment, loadModel } from 'rastrum/loaders';
import { checkColors, checkLikeness } from '../agreement.js';
import { withRatios, type Row } from '../figures.js';
import { generatePanorama } from '../generated-panorama.js';
import { raceDrawers, rastrumOn, withLongTurns, type Effort } from '../race.js';
import { openRastrumScene } from '../renderers/rastrum-scene.js';
import { openRastrum } from '../renderers/rastrum.js';
import { openWebGl } from '../renderers/webgl.js';
import { frameShot } from '../shot.js';
import { WORKLOADS, type WorkloadName } from '../workloads.js';

/** The two blur a panorama, and see through glass, in ways of their own. */
const SAME_LOOK = { meanLevels: 5, farShare: 0.05 };

export async function raceSwiftShader(name: WorkloadName, threads: number, effort: Effort): Promise<Row> {
  const job = WORKLOADS[name]();
  const row = await raceDrawers(effort, {
    drawers: { [rastrumOn(threads)]: () => openRastrum(job, threads), SwiftShader: () => openWebGl(job) },
    check: (pictures) => checkColors(job, pictures),
  });
  return withRatios(row, [['SwiftShader', rastrumOn(threads)]]);
}

/** The panorama, which is generated unless it has a URL, is the only light and the background. */
export async function raceThree(
  url: string,
  panoramaUrl: string | null,
  threads: number,
  effort: Effort,
): Promise<Row> {
  const { openThree } = await import('../renderers/three.js');
  const environmentMap = panoramaUrl ? await loadEnvironment(panoramaUrl) : generatePanorama();
  const { scene } = await loadModel(url);
  for (const node of scene.traverse()) node.light = undefined;
  const shot = frameShot(scene, 512, 512, 30);
  const row = await raceDrawers(withLongTurns(effort), {
    drawers: {
      [rastrumOn(threads)]: () =>
        openRastrumScene(scene, shot, { samples: 4, threads, environmentMap, background: 'environment' }),
      'three.js': () => openThree(url, shot, environmentMap),
    },
    check: (pictures) => checkLikeness(pictures, SAME_LOOK),
  });
  return withRatios(row, [['three.js', rastrumOn(threads)]]);
}
