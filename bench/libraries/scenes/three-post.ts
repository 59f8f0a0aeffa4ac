// three.js: an EffectComposer on half-float targets, with GTAO, bloom and an output pass.
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import type { Playing } from '../support/playing.js';
import { hue } from '../support/pixels.js';
import { seeded, withSeed } from '../support/random.js';
import { floor, stage, type Point } from '../support/three.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const { width, height } = canvas;
  const random = seeded(3);
  const { renderer, camera, scene, add } = stage(canvas, [7, 6.5, 9], [0, 0.8, 0]);
  renderer.toneMapping = THREE.ACESFilmicToneMapping;
  scene.background = new THREE.Color(0x10141f);
  add(new THREE.HemisphereLight(0xbfd0ff, 0x504038, 1.1), 0, 1, 0);
  add(new THREE.DirectionalLight(0xffe0c0, 0.8), -3, 6, 4);

  const plaster = new THREE.MeshStandardMaterial({ color: 0xc8c4bc, roughness: 0.9 });
  const box = new THREE.BoxGeometry();
  add(new THREE.Mesh(floor(30), plaster), 0, 0, 0);
  for (let i = 0; i < 100; i++) {
    const [x, z, tall] = [(i % 10) - 4.5, Math.floor(i / 10) - 4.5, 0.2 + 2.4 * random() ** 3];
    add(new THREE.Mesh(box, plaster), 1.2 * x, tall / 2, 1.2 * z).scale.set(0.9, tall, 0.9);
  }
  const lamp = new THREE.SphereGeometry(0.2, 24, 12);
  const glowing = (color: THREE.Color) => new THREE.MeshBasicMaterial({ color: color.clone().multiplyScalar(5) });
  for (let i = 0; i < 6; i++) {
    const color = new THREE.Color(...hue(i / 6)).convertSRGBToLinear();
    const place: Point = [4.2 * Math.cos(i * 1.05), 2.2, 4.2 * Math.sin(i * 1.05)];
    add(new THREE.Mesh(lamp, glowing(color)), ...place);
    add(new THREE.PointLight(color, 4), ...place);
  }
  add(new THREE.Mesh(new THREE.TorusGeometry(1.2, 0.06, 12, 80), glowing(new THREE.Color(0x40c0ff))), 0, 3, 0);

  const target = new THREE.WebGLRenderTarget(width, height, { type: THREE.HalfFloatType });
  const composer = new EffectComposer(renderer, target);
  const occlusion = withSeed(3, () => new GTAOPass(scene, camera, width, height));
  occlusion.updateGtaoMaterial({ radius: 0.8, scale: 1.5 });
  composer.addPass(new RenderPass(scene, camera));
  composer.addPass(occlusion);
  composer.addPass(new UnrealBloomPass(new THREE.Vector2(width, height), 0.45, 0.4, 1));
  composer.addPass(new OutputPass());

  return { canvas, drawFrame: () => composer.render(0) };
}
