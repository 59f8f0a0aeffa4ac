// Draws still-life.png, the viewer's opening scene: npm run build && node docs/images/still-life.mjs
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';

const [width, height] = [720, 440];
const configFile = fileURLToPath(new URL('../../vite.config.js', import.meta.url));
const vite = await createServer({
  configFile,
  server: { middlewareMode: true, ws: false },
  optimizeDeps: { noDiscovery: true },
});
const { createRasterizer, createRenderer, encodePng, fitCamera, sceneBounds, scenePoints } =
  await vite.ssrLoadModule('rastrum');
const { scene } = (await vite.ssrLoadModule('/model/still-life.ts')).createStillLife();

const raster = await createRasterizer({ width, height, samples: 4 });
const camera = fitCamera(sceneBounds(scene), { aspect: width / height, points: scenePoints(scene), margin: 0.03 });
const frame = await createRenderer(raster).render(scene, camera, { background: [0.11, 0.12, 0.15, 1] });
await writeFile(new URL('still-life.png', import.meta.url), await encodePng(frame));
await Promise.all([raster.dispose(), vite.close()]);
