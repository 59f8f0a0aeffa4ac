// Other people's pages, from a folder that the user names: against llvmpipe, and by stage.
import { checkLikeness } from '../agreement.js';
import { serveFolder } from '../browser/chromium.js';
import { launchWith } from '../browser/implementations.js';
import { listPages, openPage, stepFrames } from '../browser/outside-page.js';
import { fromRoot, hasPeer } from '../environment.js';
import { median, withGeometricMean, withRatios, type Row, type Table } from '../figures.js';
import { SAMPLING_MICROSECONDS, buildWithNames, tabulateStages, timeByStage } from '../profile.js';
import { race } from '../race.js';
import { measureEach, type Run, type Section } from './section.js';

/** Edges, and pages that draw noise, differ between any two renderers. */
const SAME_PICTURE = { meanLevels: 4, farShare: 0.04 };
const WARM_UP_FRAMES = 12;

async function measurePages({ pages }: Run, isolated: boolean, measure: (url: string) => Promise<Row>) {
  if (!pages) throw new Error('it needs --pages <folder>');
  const paths = listPages(pages.folder, pages.pattern);
  if (paths.length === 0) throw new Error(`no .html file in ${pages.folder} matches ${String(pages.pattern)}`);
  const server = await serveFolder(pages.folder, { isolated });
  return measureEach(paths, (path) => measure(server.url + path)).finally(() => server.close());
}

export const pages: Section = async (run): Promise<Table | undefined> => {
  if (!hasPeer('Chromium') || !hasPeer('llvmpipe')) return undefined;
  const { rounds, frames } = run.effort;
  const browsers = [await launchWith('Rastrum'), await launchWith('llvmpipe')];
  const rows = await measurePages(run, true, async (url) => {
    try {
      const own = await openPage(browsers[0], url, fromRoot('dist/webgl-fallback.js'));
      const peer = await openPage(browsers[1], url);
      checkLikeness({ Rastrum: own.picture, llvmpipe: peer.picture }, SAME_PICTURE);
      for (const page of [own, peer]) await stepFrames(page, WARM_UP_FRAMES);
      const turns = {
        Rastrum: () => stepFrames(own, 2 * frames + 1),
        llvmpipe: () => stepFrames(peer, 2 * frames + 1),
      };
      return withRatios(await race(turns, rounds), [['llvmpipe', 'Rastrum']]);
    } finally {
      for (const context of browsers.flatMap((browser) => browser.contexts())) await context.close();
    }
  }).finally(() => Promise.all(browsers.map((browser) => browser.close())));
  return { title: 'Steady frames of pages at 960×540, in Chromium', rows: withGeometricMean(rows) };
};

/** A page without isolation draws on its own thread alone, which is the one that is sampled. */
export const pageStages: Section = async (run): Promise<Table | undefined> => {
  if (!hasPeer('Chromium')) return undefined;
  const script = await buildWithNames(run.scratch, 'src/webgl/fallback.ts', 'iife');
  const browser = await launchWith('Rastrum');
  const byPage = await measurePages(run, false, async (url) => {
    const opened = await openPage(browser, url, script);
    const session = await opened.page.context().newCDPSession(opened.page);
    await session.send('Profiler.enable');
    await session.send('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
    await stepFrames(opened, WARM_UP_FRAMES);
    const whole = median(await stepFrames(opened, WARM_UP_FRAMES));
    await session.send('Profiler.start');
    await stepFrames(opened, WARM_UP_FRAMES);
    const { profile } = await session.send('Profiler.stop');
    await opened.page.close();
    return timeByStage(profile, whole);
  }).finally(() => browser.close());
  return tabulateStages(byPage);
};
