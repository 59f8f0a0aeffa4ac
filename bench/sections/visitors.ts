// What a visitor gets, on an ordinary page and on an isolated one: frames, and how long other tasks wait.
import { NO_WEBGL_FLAGS, VISITOR_FLAG, launchChromium, serveFolder } from '../browser/chromium.js';
import type { Visit } from '../browser/visit.js';
import { fromRoot, hasPeer } from '../environment.js';
import { figure, median, type Row } from '../figures.js';
import { buildLibrarySite } from '../library-site.js';
import { measureEach, type Section } from './section.js';

const SCENES = ['three-hdr', 'three-physical', 'three-crowd'];
const HOSTS = { ordinary: false, isolated: true };

async function visitScene(site: string, scene: string, isolated: boolean, seconds: number): Promise<Row> {
  const server = await serveFolder(site, { isolated });
  const browser = await launchChromium([...NO_WEBGL_FLAGS, VISITOR_FLAG]);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.addInitScript({ path: fromRoot('dist/webgl-fallback.js') });
    await page.goto(server.url);
    const { longestTask, longestOfWebGL, frame, waits } = await page.evaluate<Visit>(
      `import('/bench/browser/visit.js').then(({ visit }) => visit('/${scene}.js', ${seconds}))`,
    );
    return {
      frame: figure('ms', frame),
      'median wait': figure('ms', median(waits)),
      'longest wait': figure('ms', Math.max(...waits)),
      'longest task at the start': figure('ms', longestTask),
      'without the library': figure('ms', longestOfWebGL),
    };
  } finally {
    await browser.close();
    await server.close();
  }
}

export const visitors: Section = async ({ effort, scratch }) => {
  if (!hasPeer('Chromium') || !hasPeer('three.js')) return undefined;
  const site = await buildLibrarySite(scratch, SCENES);
  const visits = SCENES.flatMap((scene) => Object.keys(HOSTS).map((host) => `${scene}, ${host}`));
  const rows = await measureEach(visits, (name) => {
    const [scene, host] = name.split(', ');
    return visitScene(site, scene, HOSTS[host as keyof typeof HOSTS], 10 * effort.seconds);
  });
  return { title: "A visitor's page at 1280×720, in Chromium", rows };
};
