// three.js: 1,500 separate meshes, with instancing, skinning, morphing, fog, lines, points and sprites.
import * as THREE from 'three';
import type { Playing } from '../support/playing.js';
import { flower, hex, hue } from '../support/pixels.js';
import { seeded, times } from '../support/random.js';
import { floor, gourd, stage, tentacle, texture, type Point } from '../support/three.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const random = seeded(2);
  const { renderer, camera, scene, add } = stage(canvas, [0, 13, 30], [0, 2, 0]);
  scene.background = new THREE.Color(0x51648a);
  scene.fog = new THREE.Fog(0x51648a, 28, 75);
  add(new THREE.HemisphereLight(0xdde8ff, 0x403020, 1.2), 0, 1, 0);
  add(new THREE.DirectionalLight(0xffffff, 2), 4, 8, 6);
  add(new THREE.PointLight(0xffaa55, 90), 0, 6, 12);
  const lambert = (color: number) => new THREE.MeshLambertMaterial({ color });
  const phong = (color: number) => new THREE.MeshPhongMaterial({ color, shininess: 60, specular: 0x666666 });

  add(new THREE.Mesh(floor(200), lambert(0x28303a)), 0, 0, 0);
  const shapes = [new THREE.BoxGeometry(), new THREE.SphereGeometry(0.6, 12, 8), new THREE.ConeGeometry(0.6, 1.4, 10)];
  const materials = times(24, (i) => (i % 2 ? phong : lambert)(hex(hue(i / 24))));
  for (let i = 0; i < 1500; i++) {
    const [column, row] = [i % 50, Math.floor(i / 50)];
    const mesh = new THREE.Mesh(shapes[i % 3], materials[Math.floor(column / 3 + random(0, 6)) % 24]);
    add(mesh, (column - 24.5) * (0.55 + row * 0.024), 0.4, 10 - row * 1.3).rotation.y = random(0, 6);
    mesh.scale.setScalar(random(0.4, 0.6) + row * 0.015);
  }

  const ring = add(new THREE.InstancedMesh(new THREE.OctahedronGeometry(0.3), phong(0xffffff), 400), 0, 7, -6);
  for (let i = 0; i < ring.count; i++) {
    const [angle, radius] = [random(0, 2 * Math.PI), random(14, 17)];
    const place: Point = [radius * Math.cos(angle), 1.5 * Math.sin(3 * angle), 0.5 * radius * Math.sin(angle)];
    ring.setMatrixAt(i, new THREE.Matrix4().makeRotationY(random(0, 6)).setPosition(...place));
    ring.setColorAt(i, new THREE.Color(...hue(angle / 6.28)));
  }
  add(tentacle(phong(0x30c090)), -4, 0, 8);
  add(gourd(phong(0xff7020)), 5, 3.5, 8);

  const cloud = (count: number, point: (index: number) => THREE.Vector3) =>
    new THREE.BufferGeometry().setFromPoints(times(count, point));
  const helix = cloud(600, (i) => new THREE.Vector3(i / 14 - 21, 1.5 * Math.sin(i / 6), 1.5 * Math.cos(i / 6)));
  add(new THREE.Line(helix, new THREE.LineBasicMaterial({ color: 0xffff80 })), 0, 11, -4);
  add(new THREE.GridHelper(60, 40, 0xffffff, 0x7788aa), 0, 0.05, 0);
  const snow = cloud(2000, () => new THREE.Vector3(random(-35, 35), random(2, 18), random(-30, 8)));
  add(new THREE.Points(snow, new THREE.PointsMaterial({ size: 0.35 })), 0, 0, 0);
  const map = texture(flower);
  for (let i = 0; i < 20; i++) {
    const sprite = new THREE.Sprite(new THREE.SpriteMaterial({ map, color: hex(hue(i / 7)), rotation: i }));
    add(sprite, (i - 9.5) * 1.3, random(0.8, 1.6), 13).scale.setScalar(1.3);
  }

  return { canvas, drawFrame: () => renderer.render(scene, camera) };
}
