// three.js: a mirror whose HDR surroundings are drawn and prefiltered anew in each frame. Nearly all of that is one long
// fragment shader, which loops over look-ups in half floats.
import * as THREE from 'three';
import type { Playing } from '../support/playing.js';
import { hue } from '../support/pixels.js';
import { floor, stage } from '../support/three.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const { renderer, camera, scene, add } = stage(canvas, [0, 2.4, 6], [0, 1, 0]);
  renderer.toneMapping = THREE.ACESFilmicToneMapping;
  scene.background = new THREE.Color(0x283048);
  add(new THREE.Mesh(floor(30), new THREE.MeshBasicMaterial({ color: 0x404040 })), 0, -0.5, 0);
  const lamp = new THREE.BoxGeometry(0.6, 3, 0.6);
  for (let i = 0; i < 7; i++) {
    const color = new THREE.Color(...hue(i / 7)).multiplyScalar(6);
    add(
      new THREE.Mesh(lamp, new THREE.MeshBasicMaterial({ color })),
      5 * Math.sin(0.45 + i * 0.9),
      1,
      5 * Math.cos(0.45 + i * 0.9),
    );
  }

  const surroundings = new THREE.WebGLCubeRenderTarget(64, { type: THREE.HalfFloatType });
  const probe = add(new THREE.CubeCamera(0.1, 50, surroundings), 0, 1, 0);
  const metal = new THREE.MeshStandardMaterial({ envMap: surroundings.texture, metalness: 1, roughness: 0.25 });
  const knot = add(new THREE.Mesh(new THREE.TorusKnotGeometry(1.1, 0.45, 160, 24), metal), 0, 1, 0);

  function drawFrame(): void {
    knot.visible = false;
    probe.update(renderer, scene);
    knot.visible = true;
    renderer.render(scene, camera);
  }
  return { canvas, drawFrame };
}
