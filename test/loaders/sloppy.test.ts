// Files that say something other than what their makers meant, and what is made of them.
import { SceneNode, sceneBounds } from 'rastrum';
import { loadModel, renderModel } from 'rastrum/loaders';
import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { FRONT, openStage } from '../scene/stage.js';
import { GltfFile, TRIANGLE, numbers } from './gltf-file.js';
import { OBJ_VERTICES, bytesOf, cornersOf, loadFiles, partsOf, pngOf } from './small-files.js';

const SMALL = { width: 32, height: 32, threads: 1, onWarning: () => {} };
const fileOf = (gltf: GltfFile) => ({ 'a.gltf': bytesOf(JSON.stringify(gltf.json)) });
const SQUARE = 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4';
const texture = await pngOf([255, 0, 0, 255], [0, 0, 255, 255]);

function gltfOf(positions: number[], normals?: number[]): GltfFile {
  const file = new GltfFile();
  file.primitive.attributes.POSITION = file.accessor('VEC3', positions);
  if (normals) file.primitive.attributes.NORMAL = file.accessor('VEC3', normals);
  return file;
}

it('moves, measures and draws a vertex by all of its joints', async () => {
  const joints = Array.from({ length: 8 }, (_, i) => new SceneNode({ translation: [i < 4 ? 0 : -1, 0, 0] }));
  const geometry = {
    positions: TRIANGLE,
    joints: Array.from({ length: 24 }, (_, i) => i % 8),
    weights: Array(24).fill(1),
  };
  const skinned = new SceneNode({ parts: [{ geometry }], skin: { joints } });
  const moved = new SceneNode({ parts: [{ geometry: { positions: TRIANGLE } }], translation: [-0.5, 0, 0] });
  expect(sceneBounds(skinned)).toEqual(sceneBounds(moved));
  const { renderer } = await openStage(16);
  const drawn = async (scene) => [...(await renderer.render(scene, FRONT, { shading: 'unlit' })).color];
  expect(await drawn(skinned)).toEqual(await drawn(moved));
  await expect(
    drawn(new SceneNode({ parts: [{ geometry: { ...geometry, weights: Array(12).fill(1) } }] })),
  ).rejects.toThrow('joints has 8 values for each vertex, but weights has 4');
});

it("draws a glTF's map coordinates as it draws the same shape at the origin, and keeps its place", async () => {
  const shape = [0, 0, 0, 12, 0, 3, 0, 20, 8];
  const far = fileOf(gltfOf(shape.map((value, i) => value + [12e6, 0, -45e5][i % 3])));
  const options = { ...SMALL, shadows: true };
  expect(await renderModel(far, options)).toEqual(await renderModel(fileOf(gltfOf(shape)), options));
  expect(sceneBounds((await loadModel(far)).scene).min).toEqual([12e6, 0, -45e5]);
});

it('uses the one textured material of an OBJ without usemtl, but does not choose between two', async () => {
  const load = (mtl: string) => loadFiles({ 'a.obj': SQUARE, 'a.mtl': mtl, 'a.png': texture });
  const one = await load('newmtl plain\nKd 0 1 0\nnewmtl skin\nmap_Kd a.png');
  expect([partsOf(one)[0].material?.name, one.warnings]).toEqual(['skin', [expect.stringContaining('no usemtl')]]);
  expect(partsOf(await load('newmtl a\nmap_Kd a.png\nnewmtl b\nmap_Kd a.png'))[0].material?.colorMap).toBeUndefined();
});

it('turns normals that all oppose their faces, in every format', async () => {
  const obj = await loadFiles({ 'a.obj': `${OBJ_VERTICES}vn 0 0 -1\nf 1//1 2//1 3//1` });
  const gltf = await loadModel(fileOf(gltfOf(TRIANGLE, [0, 0, -1, 0, 0, -1, 0, 0, -1])));
  for (const model of [obj, gltf]) {
    expect(cornersOf(partsOf(model)[0], 'normals')).toEqual(Array(3).fill([0, 0, 1]));
    expect(model.warnings).toEqual([expect.stringContaining('normals')]);
  }
});

it('leaves normals that lie along their faces, as those of grass do', async () => {
  const up = [0, 1, 0, 0, 1, 0, 0, 1, 0];
  expect(numbers(partsOf(await loadModel(fileOf(gltfOf(TRIANGLE, up))))[0].geometry.normals)).toEqual(up);
});

it('keeps the texels of pixel art apart with textureFilter', async () => {
  const files = { 'a.obj': bytesOf(SQUARE), 'a.mtl': bytesOf('newmtl skin\nmap_Kd a.png'), 'a.png': texture };
  async function countColors(textureFilter) {
    const { data } = decode(
      await renderModel(files, { ...SMALL, samples: 1, view: 'front', shading: 'unlit', textureFilter }),
    );
    return new Set(new Uint32Array(Uint8Array.from(data).buffer).filter(Boolean)).size;
  }
  expect(await countColors('nearest')).toBe(2);
  expect(await countColors(undefined)).toBeGreaterThan(8);
  await expect(countColors('sharp')).rejects.toThrow('textureFilter');
});

it.each([
  [{ 'a.obj': bytesOf('v nan 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3') }, /^a.obj: .*nothing to draw: .*not a finite number/],
  [fileOf(gltfOf(Array(9).fill(NaN))), /^a.gltf: .*nothing to draw: .*not a finite number/],
  [{ 'a.gltf': bytesOf('{"asset":{"version":"2.0"}}') }, /^a.gltf: .*nothing to draw: its scene has no mesh/],
])('says which model has nothing to draw, and why (%#)', async (files, message) => {
  await expect(renderModel(files, { ...SMALL, name: Object.keys(files)[0] })).rejects.toThrow(message);
});
