// A textured three.js scene gives the same bytes in Node as in Chromium.
import { spawnSync } from 'node:child_process';
import { encode } from 'fast-png';
import jpeg from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { shouldSkipChromium } from '../support/chromium.js';
import { PROJECT, useChromium } from '../webgl/canvas/browser.js';

const next = random(1);
const noise = { width: 37, height: 29, data: Uint8Array.from({ length: 37 * 29 * 4 }, () => next() * 256) };
const dataUrl = (type, bytes) => `data:image/${type};base64,${Buffer.from(bytes).toString('base64')}`;
const IMAGES = [dataUrl('png', encode(noise)), dataUrl('jpeg', jpeg.encode(noise, 80).data)];

/** It has no angles, since engines differ in the last bit of a sine. */
const SCENE = `async (THREE) => {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(96, 64);
  const scene = new THREE.Scene().add(new THREE.AmbientLight(0xffffff, 1), new THREE.PointLight(0xffffff, 9).translateZ(2));
  for (const [x, url] of ${JSON.stringify(IMAGES)}.entries()) {
    const bitmap = await new THREE.ImageBitmapLoader().setOptions({ premultiplyAlpha: 'none' }).loadAsync(url);
    for (const [y, map] of [await new THREE.TextureLoader().loadAsync(url), new THREE.CanvasTexture(bitmap)].entries()) {
      map.colorSpace = THREE.SRGBColorSpace;
      const material = new THREE.MeshStandardMaterial({ map, transparent: true });
      scene.add(new THREE.Mesh(new THREE.BoxGeometry(0.9, 0.9, 0.5), material).translateX(x - 0.5).translateY(y - 0.5));
    }
  }
  renderer.render(scene, new THREE.PerspectiveCamera(90, 1.5).translateZ(1.5));
  return renderer.domElement.toDataURL();
}`;

describe.skipIf(shouldSkipChromium())('a textured three.js scene', () => {
  const open = useChromium();

  it('has the same bytes in Node as in Chromium', async () => {
    const program = `import 'rastrum/node'; console.log(await (${SCENE})(await import('three')));`;
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
      cwd: PROJECT,
      encoding: 'utf8',
    });
    expect(stdout.length, stderr).toBeGreaterThan(5000);
    const page = await open('blank.html');
    const inPage = await page.evaluate(`import('/dist/webgl.js').then(async ({ installWebGL }) => {
      installWebGL({ when: 'always' });
      return (${SCENE})(await import('/node_modules/three/build/three.module.js'));
    })`);
    expect(inPage === stdout.trim()).toBe(true);
  });
});
