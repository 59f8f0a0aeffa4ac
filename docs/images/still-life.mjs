// Draws still-life.png, the README's picture: npm run build && node docs/images/still-life.mjs
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';

const [width, height] = [1280, 660];
const configFile = fileURLToPath(new URL('../../vite.config.js', import.meta.url));
const vite = await createServer({
  configFile,
  server: { middlewareMode: true, ws: false },
  optimizeDeps: { noDiscovery: true },
});
const rastrum = await vite.ssrLoadModule('rastrum');
const { SceneNode, lookAt, perspective, sphereGeometry, torusGeometry } = rastrum;
const { knotGeometry } = await vite.ssrLoadModule('/model/knot.ts');
const { marble, paint } = await vite.ssrLoadModule('/model/patterns.ts');

function standing(geometry, material, x, z) {
  const node = new SceneNode({ parts: [{ geometry, material }] });
  node.translation = [x, -rastrum.sceneBounds(node).min[1], z];
  return node;
}
const ball = (radius, ...rest) => standing(sphereGeometry({ radius, segments: 96 }), ...rest);
const glass = { color: [1, 1, 1, 1], transmission: 1, roughness: 0.03, thickness: 0.55, attenuationDistance: 0.8 };

const scene = new SceneNode({
  children: [
    standing(knotGeometry(0.25), { color: [1, 0.62, 0.17, 1], metallic: 1, roughness: 0.18 }, 0, -1),
    ball(0.85, { color: [0.5, 0.005, 0.01, 1], metallic: 0.6, roughness: 0.4, clearcoat: 1 }, -2.5, -0.5),
    ball(0.7, { ...glass, attenuationColor: [0.55, 0.85, 0.98], dispersion: 2 }, -1.1, 0.9),
    ball(0.5, { ...glass, roughness: 0.25, thickness: 0.3, attenuationColor: [0.98, 0.6, 0.65] }, 1.5, 0.7),
    ball(
      0.8,
      { color: [0.01, 0.015, 0.09, 1], roughness: 0.9, sheenColor: [0.2, 0.4, 1], sheenRoughness: 0.4 },
      2.6,
      -0.4,
    ),
    ball(
      0.34,
      { color: [0.3, 0.3, 0.3, 1], metallic: 1, roughness: 0.15, iridescence: 1, iridescenceIor: 1.8 },
      0.1,
      2,
    ),
    ball(0.42, { colorMap: paint(256, marble), roughness: 0.15 }, -2.7, 1.5),
    standing(
      torusGeometry({ radius: 0.45, tubeRadius: 0.17, segments: 96, sides: 48 }),
      { color: [0.95, 0.5, 0.33, 1], metallic: 1, roughness: 0.22 },
      2.6,
      1.6,
    ),
  ],
});

const raster = await rastrum.createRasterizer({ width, height, samples: 4 });
const camera = { view: lookAt([0, 4.2, 12], [0, 1.1, 0]), projection: perspective(0.38, width / height, 5, 20) };
const frame = await rastrum
  .createRenderer(raster)
  .render(scene, camera, { background: [0.93, 0.92, 0.9, 1], shadows: true });
await writeFile(new URL('still-life.png', import.meta.url), await rastrum.encodePng(frame));
await Promise.all([raster.dispose(), vite.close()]);
