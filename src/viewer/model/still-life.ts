// The opening scene.
import { SceneNode, sphereGeometry, torusGeometry } from 'rastrum';
import type { AnimationChannel, AnimationClip, Material, MeshData } from 'rastrum';
import { knotGeometry } from './knot.js';
import { marble, paint, stripes, tiles, wood } from './patterns.js';

const TURN = 2 * Math.PI;
const TABLE_RADIUS = 3.3;
const BALL_RADIUS = 0.52;
const BALL_DISTANCE = 2.45;
const SECONDS = 40;

const toTable = (coordinate: number) => 0.5 + coordinate / (2 * TABLE_RADIUS);

function discGeometry(sides = 128): MeshData {
  const rim = Array.from({ length: sides }, (_, i) =>
    [Math.sin, Math.cos].map((f) => TABLE_RADIUS * f((TURN * i) / sides)),
  );
  const points = [...rim, [0, 0]];
  return {
    positions: points.flatMap(([x, z]) => [x, 0, z]),
    normals: points.flatMap(() => [0, 1, 0]),
    uvs: points.flat().map(toTable),
    indices: rim.flatMap((_, i) => [sides, i, (i + 1) % sides]),
  };
}

/** Whole turns about y, in quarters. */
function spin(node: SceneNode, turns: number): AnimationChannel {
  const parts = Array.from({ length: 4 * Math.abs(turns) + 1 }, (_, key) => key / (4 * Math.abs(turns)));
  const values = parts.flatMap((part) => [0, Math.sin(Math.PI * turns * part), 0, Math.cos(Math.PI * turns * part)]);
  return { node, property: 'rotation', times: parts.map((part) => part * SECONDS), values };
}

function piece(name: string, geometry: MeshData, material: Material, translation = [0, 0, 0]): SceneNode {
  return new SceneNode({ name, parts: [{ geometry, material }], translation });
}

export function createStillLife(): { scene: SceneNode; animations: AnimationClip[] } {
  const finishes: Material[] = [
    { name: 'Red lacquer', color: [0.62, 0.015, 0.02, 1], roughness: 0.12 },
    { name: 'Chrome', color: [0.92, 0.94, 0.97, 1], metallic: 1, roughness: 0.06 },
    { name: 'Malachite', colorMap: paint(256, marble), roughness: 0.15 },
    { name: 'Brushed copper', color: [0.95, 0.5, 0.33, 1], metallic: 1, roughness: 0.38 },
    { name: 'Violet steel', color: [0.42, 0.3, 0.9, 1], metallic: 1, roughness: 0.2 },
    { name: 'Walnut', colorMap: paint(256, wood), roughness: 0.4 },
    { name: 'Porcelain', colorMap: paint(256, stripes), roughness: 0.1 },
  ];
  const sphere = sphereGeometry({ radius: BALL_RADIUS, segments: 56 });
  const places = finishes.map((_, i) =>
    [Math.sin, Math.cos].map((f) => BALL_DISTANCE * f(0.2 + (TURN * i) / finishes.length)),
  );
  const balls = places.map(([x, z], i) => piece(`Ball ${i + 1}`, sphere, finishes[i], [x, BALL_RADIUS, z]));

  const shadows = [[0.5, 0.5, 0.15], ...places.map(([x, z]) => [toTable(x), toTable(z), 0.075])];
  const stone = { name: 'Stone', colorMap: paint(512, tiles(shadows)), roughness: 0.55, doubleSided: true };
  const gold = { name: 'Gold', color: [1, 0.62, 0.17, 1], metallic: 1, roughness: 0.18 };
  const rim = torusGeometry({ radius: TABLE_RADIUS, tubeRadius: 0.08, segments: 128, sides: 16 });
  const knot = piece('Knot', knotGeometry(0.25), gold, [0, 1.85, 0]);
  const table = piece('Table', discGeometry(), stone).add(piece('Rim', rim, gold));
  for (const ball of balls) table.add(ball);

  const clip = { name: 'Turn', duration: SECONDS, channels: [spin(table, -1), spin(knot, 2)] };
  return { scene: new SceneNode().add(table).add(knot), animations: [clip] };
}
