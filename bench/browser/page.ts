// The races that run inside Chromium, where Rastrum and its peer take turns in one page.
import { SceneNode } from 'rastrum';
import { loadModel } from 'rastrum/loaders';
import { checkColors, checkSilhouettes } from '../agreement.js';
import { withRatios, type Row } from '../figures.js';
import { raceDrawers, rastrumOn, type Effort } from '../race.js';
import { openRastrumScene } from '../renderers/rastrum-scene.js';
import { openRastrum } from '../renderers/rastrum.js';
import type { Sun } from '../renderers/three.js';
import { openWebGl } from '../renderers/webgl.js';
import { frameShot } from '../shot.js';
import { WORKLOADS, type WorkloadName } from '../workloads.js';

const SUN: Sun = { towardsLight: [1, 2, 3], intensity: 2.5 };

export async function raceSwiftShader(name: WorkloadName, threads: number, effort: Effort): Promise<Row> {
  const job = WORKLOADS[name]();
  const row = await raceDrawers(effort, {
    drawers: { [rastrumOn(threads)]: () => openRastrum(job, threads), SwiftShader: () => openWebGl(job) },
    check: (pictures) => checkColors(job, pictures),
  });
  return withRatios(row, [['SwiftShader', rastrumOn(threads)]]);
}

/** Both have one directional light and no environment, so that they do the same shading. */
export async function raceThree(url: string, threads: number, effort: Effort): Promise<Row> {
  const { openThree } = await import('../renderers/three.js');
  const { scene } = await loadModel(url);
  const shot = frameShot(scene, 1280, 720);
  const light = { type: 'directional', intensity: SUN.intensity } as const;
  const lit = new SceneNode().add(scene).add(new SceneNode({ light, translation: SUN.towardsLight }).lookAt([0, 0, 0]));
  const row = await raceDrawers(effort, {
    drawers: {
      [rastrumOn(threads)]: () => openRastrumScene(lit, shot, { samples: 4, threads, environment: 0 }),
      'three.js': () => openThree(url, shot, SUN),
    },
    check: (pictures) => checkSilhouettes(shot.width, pictures),
  });
  return withRatios(row, [['three.js', rastrumOn(threads)]]);
}
