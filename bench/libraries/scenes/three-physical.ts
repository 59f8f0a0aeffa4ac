// three.js: textured, normal-mapped, clearcoat and transmissive materials under a PMREM room and a PCF shadow.
import * as THREE from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import type { Playing } from '../support/playing.js';
import { dimples, hex, hue, marble, tiles } from '../support/pixels.js';
import { floor, stage, texture, type Point } from '../support/three.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const { renderer, camera, scene, add } = stage(canvas, [0, 3.6, 8], [0, 0.7, 0], { antialias: true });
  renderer.toneMapping = THREE.ACESFilmicToneMapping;
  renderer.shadowMap.enabled = true;
  renderer.shadowMap.type = THREE.PCFShadowMap;
  scene.background = new THREE.Color(0x232a36);
  scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0.04).texture;
  scene.environmentIntensity = 0.45;

  const sun = add(new THREE.DirectionalLight(0xfff0dd, 2.6), -5, 7, 3);
  sun.castShadow = true;
  sun.shadow.mapSize.set(1024, 1024);
  Object.assign(sun.shadow, { radius: 2, normalBias: 0.03 });
  Object.assign(sun.shadow.camera, { left: -7, right: 7, top: 7, bottom: -7, far: 20 });

  const solid = (geometry: THREE.BufferGeometry, material: THREE.Material, ...position: Point) =>
    Object.assign(add(new THREE.Mesh(geometry, material), ...position), { castShadow: true, receiveShadow: true });
  const standard = (options: THREE.MeshStandardMaterialParameters) => new THREE.MeshStandardMaterial(options);
  const physical = (options: THREE.MeshPhysicalMaterialParameters) => new THREE.MeshPhysicalMaterial(options);
  const normalMap = texture(dimples, { isColor: false });
  const ball = new THREE.SphereGeometry(1, 64, 32);
  const knot = new THREE.TorusKnotGeometry(0.7, 0.25, 160, 24);

  const map = Object.assign(texture(tiles, { repeat: 3 }), { anisotropy: 4 });
  solid(floor(24), standard({ map, roughness: 0.7 }), 0, 0, 0).castShadow = false;
  solid(ball, standard({ color: 0xffc866, metalness: 1, roughness: 0.25, normalMap }), -3, 1, 0.5);
  solid(knot, physical({ color: 0xb01020, roughness: 0.5, clearcoat: 1, clearcoatRoughness: 0.05 }), -0.9, 1.3, -1);
  solid(ball, physical({ transmission: 1, thickness: 1.2, roughness: 0.08, ior: 1.45 }), 0.7, 1, 2);
  const stone = physical({ map: texture(marble), normalMap, roughness: 0.6, clearcoat: 0.7 });
  solid(new THREE.BoxGeometry(1.7, 1.7, 1.7), stone, 3.1, 0.85, 0).rotation.y = 0.5;
  for (let i = 0; i < 9; i++) {
    const material = standard({ color: hex(hue(i / 9)), metalness: i % 2, roughness: 0.1 + i / 12 });
    solid(ball, material, 1.3 * (i - 4), 0.5, -3.2).scale.setScalar(0.5);
  }

  return { canvas, drawFrame: () => renderer.render(scene, camera) };
}
