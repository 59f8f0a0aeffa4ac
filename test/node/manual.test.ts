// The programs of docs/node.md, from the tarball. Each must end by itself, and draw something.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { expect, it } from 'vitest';
import { CALL_HANDLER, ROOT, blocks } from '../docs/pages.js';
import { dracoQuad, solid, solidKtx2 } from '../loaders/compressed-files.js';
import { GltfFile } from '../loaders/gltf-file.js';
import { radiance } from '../loaders/panoramas.js';
import { useProject } from './project.js';

const WOOD = [200, 110, 40, 255];
const LARGE = ['@babylonjs', '@deck.gl', 'maplibre-gl', 'pixi.js'].map(
  (name) => `bench/libraries/node_modules/${name}`,
);
const hasLarge = LARGE.every((path) => existsSync(join(ROOT, path))) || Boolean(process.env.RASTRUM_REQUIRE_TOOLS);
const woodPng = encode({ width: 4, height: 4, data: solid(4, 4, WOOD) });
const PROGRAMS = blocks('docs/node.md', 'js');

function textured(image, material = {}, isKtx2 = false) {
  const file = new GltfFile();
  file.primitive.attributes.TEXCOORD_0 = file.accessor('VEC2', Float32Array.of(0, 0, 1, 0, 0, 1));
  Object.assign(file.material, material, {
    pbrMetallicRoughness: { baseColorTexture: file.texture(image), metallicFactor: 0 },
  });
  const { json } = file;
  Object.assign(json.accessors[0], { min: [0, 0, 0], max: [1, 1, 0] });
  json.images[0].mimeType = isKtx2 ? 'image/ktx2' : 'image/png';
  if (isKtx2) json.textures = [{ extensions: { KHR_texture_basisu: { source: 0 } } }];
  json.extensionsUsed = ['KHR_materials_transmission', ...(isKtx2 ? ['KHR_texture_basisu'] : [])];
  return JSON.stringify(json);
}

const project = useProject({
  copied: ['node_modules/three'],
  linked: ['node_modules/@napi-rs', ...LARGE],
  files: async () => ({
    'wood.png': woodPng,
    'loft.hdr': radiance(
      64,
      32,
      Array.from({ length: 32 }, () => [2, 2, 0, 64, 192, 128, 192, 128, 192, 128, 192, 129]).flat(),
    ),
    'chair.glb': textured(woodPng),
    'fox.glb': textured(woodPng),
    'glass.gltf': textured(woodPng, { extensions: { KHR_materials_transmission: { transmissionFactor: 0.3 } } }),
    'ktx2.gltf': textured(solidKtx2(WOOD), {}, true),
    'compressed.glb': await dracoQuad(),
    'park.geojson': '{ "type": "Polygon", "coordinates": [[[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]] }',
  }),
});

function run(source: string) {
  writeFileSync(join(project(), 'program.mjs'), source);
  const { status, stderr } = spawnSync(process.execPath, ['program.mjs'], {
    cwd: project(),
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
}

function countPixels(name: string, holds: (pixel: number[]) => boolean): number {
  const { data, width, height } = decode(readFileSync(join(project(), name)));
  return Array.from({ length: width * height }, (_, i) => [...data.subarray(4 * i, 4 * i + 4)]).filter(holds).length;
}

const isWood = ([red, green, blue]) => red > 1.2 * green && green > 1.2 * blue && red > 60;
const isInk = ([red, green, blue, alpha]) => red + green + blue < 30 && alpha > 200;
const programWith = (text: string) => PROGRAMS.find((program) => program.includes(text))!;

it.each([
  ['chair.glb', isWood],
  ['glass.gltf', isWood],
  ['ktx2.gltf', isWood],
  ['compressed.glb', ([red]) => red > 60],
])('three.js draws %s', (model, holds) => {
  run(programWith('chair.png').replace('chair.glb', model));
  expect(countPixels('chair.png', holds)).toBeGreaterThan(5000);
});

const PICTURES = [
  ['frame-', 'frame-29.png', [isWood], false],
  ['pixi.js', 'label.png', [isWood, isInk], true],
  ['maplibre-gl', 'park.png', [([red, green]) => red === 0 && green === 128], true],
  ['@deck.gl', 'cities.png', [isWood, isInk], true],
  ['@babylonjs', 'box.png', [isWood], true],
] as const;

for (const [text, picture, colors, isLarge] of PICTURES) {
  it.skipIf(isLarge && !hasLarge)(`a program draws ${picture}`, () => {
    run(programWith(text));
    for (const holds of colors) expect(countPixels(picture, holds)).toBeGreaterThan(200);
  });
}

it('the service draws models, and refuses what is none', () => run(programWith('function handle(') + CALL_HANDLER));

it('the other programs run', () => {
  const tested = ['chair.png', 'function handle(', ...PICTURES.map(([text]) => text)].map(programWith);
  const others = PROGRAMS.filter((program) => !tested.includes(program));
  expect(others).toHaveLength(2);
  others.forEach(run);
});
