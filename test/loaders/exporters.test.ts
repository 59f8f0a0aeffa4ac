// Colour and sidedness in OBJ, PLY and STL, as programs really write them.
import { describe, expect, test } from 'vitest';
import { BLUE, FRONT, RED, openStage } from '../scene/stage.js';
import { OBJ, OBJ_VERTICES, binaryStl, cornersOf, loadFiles, partsOf, plyHeader, pngOf } from './small-files.js';

const SQUARE = 'v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n';
const MAPPED = 'usemtl m\nf 1/1 2/2 3/3 4/4\n';
const PAINTS = 'newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n';
const RGB = 'property uchar red\nproperty uchar green\nproperty uchar blue\n';
const [BLACK, WHITE] = [0, 255].map((grey) => [grey, grey, grey, 255]);

const sidesOf = (model) => partsOf(model).map((part) => [part.material.doubleSided, cornersOf(part).length / 3]);
const texelsOf = (map) => Array.from(map.texture.data);

async function withMaps(statements, images, square = SQUARE) {
  const files = { 'a.obj': `newmtl m\n${statements}\n${square}${MAPPED}` };
  for (const [name, texels] of Object.entries(images)) files[name] = await pngOf(...texels);
  const model = await loadFiles(files);
  return { ...model, ...partsOf(model)[0] };
}

describe('faces that lie back to back', () => {
  test.each(['4 3 2 1', '1 4 3 2'])('each show from their own side (%s)', async (back) => {
    const { scene } = await loadFiles({ 'a.obj': `${PAINTS}${SQUARE}usemtl red\nf 1 2 3 4\nusemtl blue\nf ${back}` });
    const { draw } = await openStage(8);
    const middle = async () => [...(await draw(scene, FRONT, { shading: 'unlit' })).color.slice(144, 148)];
    expect(await middle()).toEqual(RED);
    scene.rotation = [0, 1, 0, 0];
    expect(await middle()).toEqual(BLUE);
  });

  test('are found on vertices of their own, and leave the rest double-sided', async () => {
    const hexagon = ['2 0', '1 2', '-1 2', '-2 0', '-1 -2', '1 -2'].map((xy) => `v ${xy} 0\n`).join('');
    const faces = 'usemtl red\nf 1 2 3 4 5 6\nf 1 2 13\nusemtl blue\nf 11 10 9 8 7 12';
    const model = await loadFiles({
      'a.obj': `${PAINTS}${hexagon}${hexagon.replaceAll('0\n', '-0\n')}v 5 5 0\n${faces}`,
    });
    expect(sidesOf(model)).toEqual([
      [true, 1],
      [false, 4],
      [false, 4],
    ]);
  });

  test('a face that is only wound the wrong way among its neighbours stays double-sided', async () => {
    const around =
      'v 2 2 0\nv -1 0.5 0\nv 0.5 -1 0\nvt 0 0\nf 1/1 3/1 2/1\nf 2/1 4/1 3/1\nf 1/1 3/1 5/1\nf 1/1 6/1 2/1';
    expect(sidesOf(await loadFiles({ 'a.obj': OBJ_VERTICES + around }))).toEqual([[true, 4]]);
  });

  test.each(['s 1\nf 1 2 3\nf 3 2 1', 'vn 0 0 1\nf 1//1 2//1 3//1\nf 3//1 2//1 1//1'])(
    'get their own normals: %j',
    async (faces) => {
      const [part] = partsOf(await loadFiles({ 'a.obj': OBJ_VERTICES + faces }));
      expect(cornersOf(part, 'normals').map(([, , z]) => z)).toEqual([1, 1, 1, -1, -1, -1]);
    },
  );

  test('in PLY and STL', async () => {
    const ply = `${plyHeader('ascii', '', RGB).replace('face 1', 'face 2')}0 0 0\n1 0 0\n0 1 0\n3 0 1 2 255 0 0\n3 2 1 0 0 0 255`;
    const back = binaryStl('', 0x801f).subarray(84);
    const reversed = [0, 36, 24, 12, 48].map((start) => back.subarray(start, start + 12));
    const stl = Buffer.concat([binaryStl('', 0xfc00, 2), ...reversed]);
    for (const files of [{ 'a.ply': ply }, { 'a.stl': stl }])
      expect(sidesOf(await loadFiles(files))).toEqual([[false, 2]]);
  });
});

describe('colours', () => {
  test('a texture replaces the colours of the vertices, and an opacity map does not', async () => {
    const [square, images] = [SQUARE.replace('-1 -1 0', '-1 -1 0 1 0 0'), { 'a.png': [RED] }];
    expect((await withMaps('map_Kd a.png', images, square)).geometry.colors).toBeUndefined();
    expect((await withMaps('map_d a.png', images, square)).geometry.colors).toHaveLength(16);
  });

  test('#MRGB paints the object that it follows', async () => {
    const parts = partsOf(
      await loadFiles({ 'a.obj': `${OBJ}g b\n${OBJ_VERTICES}#MRGB 00ff0000FF00FF00\n#MRGB ff0000ff\nf 4 5 6` }),
    );
    expect(parts[0].geometry.colors).toBeUndefined();
    expect(cornersOf(parts[1], 'colors')).toEqual([
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [0, 0, 1, 1],
    ]);
  });

  test("MeshLab's STL", async () => {
    const [part] = partsOf(await loadFiles({ 'a.stl': binaryStl('COLOR=\x7f\x7f\x7f MATERIAL=', 0x801f) }));
    expect(cornersOf(part, 'colors')[0]).toEqual([1, 0, 0, 1]);
  });

  test('Ke above 1 keeps its hue', async () => {
    expect((await withMaps('Ke 10 5 0', {})).material.emissive).toEqual([1, expect.closeTo(0.214041, 6), 0]);
  });
});

describe('opacity that cannot be meant', () => {
  test.each(['d 0', 'Tr 1'])('%s on everything', async (field) => {
    const { material, warnings } = await withMaps(`Kd 1 0 0\n${field}`, {});
    expect([material.color, warnings]).toEqual([[1, 0, 0, 1], [expect.stringContaining(field)]]);
  });

  test('d 0 beside a visible material is meant', async () => {
    const model = await loadFiles({ 'a.obj': `${PAINTS}d 0\nusemtl blue\n${OBJ}usemtl red\nf 1 2 3` });
    expect([partsOf(model)[0].material.color, model.warnings]).toEqual([[0, 0, 1, 0], []]);
  });

  test('a colour map that is clear all over', async () => {
    const { material, warnings } = await withMaps('map_Kd a.png', { 'a.png': [[255, 0, 0, 0]] });
    expect([material.alphaMode, warnings]).toEqual(['opaque', [expect.stringContaining('map_Kd')]]);
  });

  test.each([
    ['uchar', [0, 2, 18], [1, 1, 1]],
    ['uchar', [1, 1, 1], [1, 1, 1]],
    ['float', [0, 2, 6], [1, 1, 1]],
    ['int', [0, 7, 9000], [1, 1, 1]],
    ['uchar', [0, 0, 255], [0, 0, 1]],
    ['float', [0, 0.5, 1], [0, 0.5, 1]],
  ])("a PLY's %s alpha of %j", async (type, values, alphas) => {
    const vertices = values.map((alpha, i) => `${i} ${i * i} 0 9 9 9 ${alpha}\n`).join('');
    const model = await loadFiles({
      'a.ply': `${plyHeader('ascii', `${RGB}property ${type} alpha\n`)}${vertices}3 0 1 2`,
    });
    expect(cornersOf(partsOf(model)[0], 'colors').map((color) => color[3])).toEqual(alphas);
    expect(model.warnings).toEqual(alphas[0] === 1 ? [expect.stringContaining('"alpha"')] : []);
  });
});

describe('the options of a map', () => {
  test.each([
    ['-imfchan r', 200],
    ['-imfchan b', 20],
    ['-imfchan l', 115],
    ['-imfchan m', 50],
    ['-mm 0.2 2', 151],
  ])('map_d %s', async (option, alpha) => {
    const { material } = await withMaps(`map_d ${option} a.png`, { 'a.png': [[200, 100, 20, 50]] });
    expect(texelsOf(material.colorMap)).toEqual([255, 255, 255, alpha]);
  });

  test('leave other uses of the image alone', async () => {
    const { material } = await withMaps('map_Kd -mm 0 0.5 a.png\nmap_Ke -imfchan g a.png', {
      'a.png': [[200, 100, 20, 255]],
    });
    expect([material.colorMap, material.emissiveMap].map(texelsOf)).toEqual([
      [100, 50, 10, 255],
      [100, 100, 100, 255],
    ]);
  });

  test('colour and opacity are placed each by its own', async () => {
    const { scene } = await withMaps('map_Kd -o 0 0.5 c.png\nmap_d -s 1 2 d.png', {
      'c.png': [RED, BLUE],
      'd.png': [WHITE, BLACK],
    });
    const { color } = await (await openStage(8)).draw(scene, FRONT, { shading: 'unlit' });
    const [first, second, third, fourth] = [0, 2, 4, 6].map((row) => [...color.slice(row * 32, row * 32 + 4)]);
    expect([first, third, second[3], fourth[3]]).toEqual([BLUE, RED, 0, 0]);
  });
});

describe('a face loses only what is not there', () => {
  test.each([
    ['f 1/2/1 2/1/1 3/1/1', 'texture coordinate 2', [false, true]],
    ['f 1/1/9 2/1/1 3/1/1', 'normal 9', [true, false]],
    ['f 1/-5/1 2/1/1 3/1/1', 'texture coordinate -5', [false, true]],
  ])('%s', async (face, cause, kept) => {
    const model = await loadFiles({ 'a.obj': `${OBJ_VERTICES}${face}\nf 1/1/1 2/1/1 3/1/1\nvt 0 0\nvn 0 0 1\n` });
    expect(partsOf(model).map(({ geometry }) => [!!geometry.uvs, !!geometry.normals])).toEqual([kept, [true, true]]);
    expect(model.warnings).toEqual([expect.stringContaining(`line 4: ${cause} is not in the file`)]);
  });

  test('in PLY', async () => {
    const header = plyHeader('ascii', '', 'property list uchar float texcoord\n').replace('face 1', 'face 2');
    const model = await loadFiles({ 'a.ply': `${header}0 0 0\n1 0 0\n0 1 0\n3 0 1 2 0\n3 0 1 2 6 0 0 1 0 0 1` });
    expect(partsOf(model).map(({ geometry }) => !!geometry.uvs)).toEqual([false, true]);
    expect(model.warnings).toEqual([expect.stringContaining('texcoord')]);
  });
});
