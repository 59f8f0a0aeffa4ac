// Scenes made with WebGL libraries, on Rastrum's WebGL and on Chromium's two software ones.
import { checkLikeness } from '../agreement.js';
import { serveFolder } from '../browser/chromium.js';
import { launchWith, type Implementation } from '../browser/implementations.js';
import { decodeScreenshot } from '../browser/outside-page.js';
import type { Timings } from '../browser/play.js';
import { fromRoot, hasPeer } from '../environment.js';
import { figure, ratio, withGeometricMean, withRatios, type Row, type Table } from '../figures.js';
import { buildLibrarySite, listScenes } from '../library-site.js';
import type { Effort, Turn } from '../race.js';
import type { Peer } from '../renderers/webgl.js';
import { measureEach, type Section } from './section.js';

/** llvmpipe and SwiftShader are about half as far from each other. */
const SAME_PICTURE = { meanLevels: 1.5, farShare: 0.01 };
const TIMEOUT_SECONDS = 180;

/** Every turn starts a browser and must warm it up, so turns are longer and fewer than in other races. */
const lengthen = ({ rounds, frames, seconds }: Effort): Effort => ({
  rounds: Math.ceil(rounds / 3),
  frames: 2 * frames + 1,
  seconds: 15 * seconds,
});

/** The browser is new, so that no shader comes from a cache. */
async function takeTurn(site: string, scene: string, implementation: Implementation, turn: Turn) {
  const browser = await launchWith(implementation);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    if (implementation === 'Rastrum') await page.addInitScript({ path: fromRoot('dist/webgl-fallback.js') });
    await page.goto(site);
    const args = JSON.stringify([`/${scene}.js`, implementation, turn]);
    const timings = await Promise.race([
      page.evaluate<Timings>(`import('/bench/browser/play.js').then(({ play }) => play(...${args}))`),
      page.waitForEvent('pageerror', { timeout: TIMEOUT_SECONDS * 1000 }).then((error) => Promise.reject(error)),
    ]);
    return { ...timings, picture: decodeScreenshot(await page.screenshot()) };
  } finally {
    await browser.close();
  }
}

async function raceScene(
  site: string,
  scene: string,
  peers: Peer[],
  effort: Effort,
): Promise<Record<keyof Timings, Row>> {
  const entries = ['Rastrum' as const, ...peers].map((name) => ({ name, turns: [] as Timings[] }));
  for (let round = 0; round < effort.rounds; round++) {
    const pictures: Record<string, Uint8Array> = {};
    for (const { name, turns } of entries) {
      const { picture, ...timings } = await takeTurn(site, scene, name, effort);
      pictures[name] = picture;
      turns.push(timings);
    }
    checkLikeness(pictures, SAME_PICTURE);
  }
  function rowOf(kind: keyof Timings): Row {
    const row = Object.fromEntries(
      entries.map(({ name, turns }) => [name, figure('ms', ...turns.map((turn) => turn[kind]))]),
    );
    const [faster] = peers.map((peer) => row[peer]).sort((a, b) => a.median - b.median);
    return {
      ...withRatios(
        row,
        peers.map((peer) => [peer, 'Rastrum']),
      ),
      'faster ÷ Rastrum': ratio(faster, row.Rastrum),
    };
  }
  return { first: rowOf('first'), steady: rowOf('steady') };
}

export const libraries: Section = async (run) => {
  if (!hasPeer('Chromium') || !hasPeer('three.js')) return undefined;
  const peers: Peer[] = hasPeer('llvmpipe') ? ['llvmpipe', 'SwiftShader'] : ['SwiftShader'];
  const effort = lengthen(run.effort);
  const server = await serveFolder(await buildLibrarySite(run.scratch), { isolated: true });
  try {
    const firstFrames: Table['rows'] = {};
    const rows = await measureEach(listScenes(), async (scene) => {
      const { first, steady } = await raceScene(server.url, scene, peers, effort);
      firstFrames[scene] = first;
      return steady;
    });
    const what = `WebGL libraries at 1280×720, in Chromium, from ${effort.rounds} long round(s)`;
    return [
      { title: `Steady frames of ${what}`, isRace: true, rows: withGeometricMean(rows) },
      { name: 'libraries-first-frame', title: `First frames of ${what}`, rows: withGeometricMean(firstFrames) },
    ];
  } finally {
    await server.close();
  }
};
