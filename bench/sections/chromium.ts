// Starts the races of browser/page.ts.
import { mkdtempSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { serveFolder } from '../browser/chromium.js';
import { launchWith } from '../browser/implementations.js';
import type * as Races from '../browser/page.js';
import { CORES, fromBuild, fromRoot, hasPeer } from '../environment.js';
import { withGeometricMean, type Row, type Table } from '../figures.js';
import type { Peer } from '../renderers/webgl.js';
import { measureEach, type Run, type Section } from './section.js';

type Call = <Name extends keyof typeof Races>(name: Name, ...args: Parameters<(typeof Races)[Name]>) => Promise<Row>;

/** The server sees only these folders. The nth model's is `/model-n`. */
function linkSite({ scratch, models, environment }: Run): string {
  const site = mkdtempSync(join(scratch, 'site-'));
  const folders = {
    bench: fromBuild('.'),
    dist: fromRoot('dist'),
    three: fromRoot('node_modules/three'),
    ...(environment && { environment: dirname(environment) }),
    ...Object.fromEntries(models.map((file, index) => [`model-${index}`, dirname(file)])),
  };
  for (const [name, folder] of Object.entries(folders)) symlinkSync(folder, join(site, name), 'junction');
  return site;
}

async function inChromium(
  run: Run,
  peer: Peer,
  title: string,
  measure: (call: Call) => Promise<Table['rows']>,
): Promise<Table> {
  const server = await serveFolder(linkSite(run), { isolated: true });
  try {
    const browser = await launchWith(peer);
    try {
      const page = await browser.newPage();
      await page.goto(`${server.url}bench/browser/`);
      const rows = await measure((name, ...args) =>
        page.evaluate(`import('/bench/browser/page.js').then((races) => races.${name}(...${JSON.stringify(args)}))`),
      );
      return { title: `${title}, in Chromium ${browser.version()}`, isRace: true, rows };
    } finally {
      await browser.close();
    }
  } finally {
    await server.close();
  }
}

export const swiftshader: Section = async (run) => {
  if (!hasPeer('Chromium')) return undefined;
  return inChromium(run, 'SwiftShader', 'Workloads at 1920×1080', async (call) =>
    withGeometricMean(await measureEach(run.workloads, (name) => call('raceSwiftShader', name, CORES, run.effort))),
  );
};

export const panorama: Section = async (run) => {
  if (!hasPeer('Chromium') || !hasPeer('llvmpipe') || !hasPeer('three.js')) return undefined;
  const urlOf = (folder: string, file: string) => `/${folder}/${encodeURIComponent(basename(file))}`;
  const environment = run.environment ? urlOf('environment', run.environment) : null;
  const title = 'Under a panorama at 512×512, multisampled; three.js on llvmpipe';
  return inChromium(run, 'llvmpipe', title, async (call) => {
    const raceModel = (file: string) =>
      call('raceThree', urlOf(`model-${run.models.indexOf(file)}`, file), environment, CORES, run.effort);
    return withGeometricMean(await measureEach(run.models, raceModel));
  });
};
