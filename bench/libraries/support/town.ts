// A generated town at longitude 0, latitude 0, as GeoJSON. Its unit is one block, about 110 m.
import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import { seeded, times } from './random.js';

const at = (x: number, y: number) => [x / 1000, y / 1000];
const feature = (geometry: Geometry, properties: object): Feature => ({ type: 'Feature', geometry, properties });
const point = (coordinates: Position, properties: object) => feature({ type: 'Point', coordinates }, properties);
const line = (coordinates: Position[], properties: object) => feature({ type: 'LineString', coordinates }, properties);
const area = (coordinates: Position[][], properties: object) => feature({ type: 'Polygon', coordinates }, properties);
const rectangle = (x: number, y: number, w: number, h: number) => [
  [at(x, y), at(x + w, y), at(x + w, y + h), at(x, y + h), at(x, y)],
];
const river = (x: number) => -2.5 + 1.6 * Math.sin(x / 2.5);

export function town(seed: number): FeatureCollection {
  const random = seeded(seed);
  const bank = (side: number) => times(121, (i) => at(side * (i / 4 - 15), river(side * (i / 4 - 15)) + 0.6 * side));
  const features = [area([[...bank(1), ...bank(-1), bank(1)[0]]], { kind: 'water' })];
  for (let x = -14; x <= 14; x++) {
    const road = { kind: 'road', major: x % 4 === 0 };
    features.push(line([at(x, -14), at(x, 15)], road), line([at(-14, x), at(15, x)], road));
    for (let y = -14; y <= 14; y++) {
      if (Math.abs(y + 0.5 - river(x + 0.5)) < 1.3) continue;
      const park = random() < 0.2;
      features.push(area(rectangle(x + 0.08, y + 0.08, 0.84, 0.84), { kind: park ? 'park' : 'block' }));
      for (let i = 0; i < 4; i++) {
        const [left, bottom] = [x + 0.15 + 0.38 * (i % 2), y + 0.15 + 0.38 * (i >> 1)];
        const height = 8 + 170 * random() ** 3 * Math.exp(-(x * x + (y - 2) ** 2) / 30);
        if (park) features.push(point(at(left + random(0, 0.3), bottom + random(0, 0.3)), { kind: 'tree' }));
        else
          features.push(area(rectangle(left, bottom, random(0.2, 0.32), random(0.2, 0.32)), { kind: 'house', height }));
      }
    }
  }
  features.push(
    line(
      times(121, (i) => at(i / 4 - 15, river(i / 4 - 15))),
      { kind: 'ferry' },
    ),
  );
  return { type: 'FeatureCollection', features };
}
