import { sceneBounds } from 'rastrum';
import { describe, expect, test } from 'vitest';
import { BLUE, FRONT, RED, openStage } from '../scene/stage.js';
import { OBJ, OBJ_VERTICES, TRIANGLE, cornersOf, loadFiles, partsOf, pngOf } from './small-files.js';

const load = async (text: string) => partsOf(await loadFiles({ 'a.obj': text }));

describe('geometry', () => {
  test.each(['f -3 -2 -1', 'f 1/ 2/ 3/', 'f 1/0/0 2/0/0 3/0/0', 'f 1 2 \\\n3 # note'])('%j', async (face) => {
    expect(cornersOf((await load(`${OBJ_VERTICES}${face}\n`))[0])).toEqual(TRIANGLE);
  });

  test.each([1, -1])('a concave polygon keeps its area and its winding of %i', async (side) => {
    const outline = ['2 1', '1 1', '1 2', '0 2', '0 0', '2 0'].map((xy) => `v ${xy} 0\n`).join('');
    const corners = cornersOf((await load(`${outline}f ${side > 0 ? '1 2 3 4 5 6' : '1 6 5 4 3 2'}`))[0]);
    let area = 0;
    for (let i = 0; i < corners.length; i += 3) {
      const [a, b, c] = corners.slice(i);
      const twice = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) * side;
      expect(twice >= 0).toBe(true);
      area += twice / 2;
    }
    expect(area).toBe(3);
  });

  test('lines, points and bare vertices', async () => {
    const parts = [...(await load(`${OBJ_VERTICES}l 1 2 3\np 1 3`)), ...(await load(OBJ_VERTICES))];
    expect(parts.map((part) => [part.geometry.mode, cornersOf(part).length])).toEqual([
      ['lines', 4],
      ['points', 2],
      ['points', 3],
    ]);
  });

  test.each([1, 255])('vertex colours up to %i become linear', async (white) => {
    const [part] = await load(`v 0 0 0 ${white} ${white / 2} 0\nv 1 0 0\nv 0 1 0 0 0 0\nf 1 2 3`);
    expect(cornersOf(part, 'colors')).toEqual([
      [1, expect.closeTo(0.214041, 6), 0, 1],
      [1, 1, 1, 1],
      [0, 0, 0, 1],
    ]);
  });

  test('a smoothing group shares normals across materials', async () => {
    const roof = (group: string) => `v 0 0 0\nv 0 1 0\nv 1 0 -1\nv -1 0 -1\ns ${group}\nf 1 3 2\nusemtl b\nf 1 2 4`;
    expect((await load(roof('1'))).map((part) => cornersOf(part, 'normals')[0])).toEqual([
      [0, 0, 1],
      [0, 0, 1],
    ]);
    expect((await load(roof('off')))[0].geometry.normals).toBeUndefined();
  });

  test('map coordinates keep their precision', async () => {
    const model = await loadFiles({ 'a.obj': 'v 5000000.01 0 0\nv 5000000.02 0 0\nv 5000000 1 0\nf 1 2 3' });
    expect(sceneBounds(model.scene)?.max[0]).toBeCloseTo(5000000.02, 5);
  });

  test('faces on vertices that are not finite are left out', async () => {
    const model = await loadFiles({ 'a.obj': `${OBJ}v nan -1.#IND 0\nf 1 2 4\n` });
    expect(cornersOf(partsOf(model)[0])).toEqual(TRIANGLE);
    expect(model.warnings).toEqual([expect.stringContaining('not finite')]);
  });

  test.each([
    ['f 1 2 9', 'vertex index 9 is out of range'],
    ['f 0 1 2', 'vertex index 0 is out of range'],
    ['f -4 1 2', 'vertex index -4 is out of range'],
    ['v 1,5 0 0', '"1,5" is not a number: write decimals with a point'],
    ['v 1 0', 'the file is truncated'],
  ])('%j is refused', async (line, cause) => {
    await expect(load(OBJ_VERTICES + line)).rejects.toThrow(`a.obj: line 4: ${cause}`);
  });
});

describe('materials', () => {
  const QUAD = 'usemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n';
  const withMtl = (statements: string, files: Record<string, Uint8Array> = {}) =>
    loadFiles({ 'a.obj': `mtllib my a.mtl\n${QUAD}`, 'my a.mtl': `newmtl m\n${statements}`, ...files });

  test('a texture is upright, through backslashes, spaces and the wrong case', async () => {
    const files = { 'maps/my map.png': await pngOf(RED, RED, BLUE, BLUE) };
    const model = await withMtl('Kd 0 0 0\nmap_Kd -s 1 1 1 -clamp on Maps\\My Map.PNG', files);
    const picture = await (await openStage(8)).draw(model.scene, FRONT, { shading: 'unlit' });
    expect(model.warnings).toEqual([]);
    expect([[...picture.color.slice(0, 4)], [...picture.color.slice(-4)]]).toEqual([RED, BLUE]);
  });

  test('factors', async () => {
    const [{ material }] = partsOf(await withMtl('Kd 1 0.5 0\nTr 0.25\nNs 30\nKe 1\nPm 1'));
    const color = [1, expect.closeTo(0.214041, 6), 0, 0.75];
    expect(material).toMatchObject({ color, roughness: 0.5, emissive: [1, 1, 1], metallic: 1, doubleSided: true });
  });

  test('an opacity map becomes alpha', async () => {
    const files = { 'c.png': await pngOf(RED), 'd.png': await pngOf([0, 0, 0, 255], [255, 255, 255, 255]) };
    const [{ material }] = partsOf(await withMtl('map_Kd c.png\nmap_d d.png', files));
    expect(material?.alphaMode).toBe('mask');
    expect(Array.from(material?.colorMap?.texture.data ?? [])).toEqual([255, 0, 0, 0, ...RED]);
  });

  test('a name that is not UTF-8 finds a Western file, and otherwise the warning says why', async () => {
    const mtl = Buffer.from('newmtl m\nmap_Kd \xe4\xee\xec.png', 'latin1');
    const western = await withMtl('', { 'my a.mtl': mtl, 'äîì.png': await pngOf(RED) });
    expect(partsOf(western)[0].material?.colorMap?.texture.width).toBe(1);
    const cyrillic = await withMtl('', { 'my a.mtl': mtl, 'дом.png': await pngOf(RED) });
    expect(cyrillic.warnings).toEqual([expect.stringMatching(/was not found.*is not UTF-8: save it as UTF-8/)]);
  });

  test('materials whose names are not UTF-8 stay apart', async () => {
    const face = 'f 1 2 3\n';
    const text = `newmtl \xe4\nKd 1 0 0\nnewmtl \xee\nKd 0 0 1\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl \xe4\n${face}usemtl \xee\n${face}`;
    const parts = partsOf(await loadFiles({ 'a.obj': Buffer.from(text, 'latin1') }));
    expect(parts.map(({ material }) => material?.color?.[0])).toEqual([1, 0]);
  });

  test('a missing library or texture is a warning', async () => {
    for (const model of [await loadFiles({ 'a.obj': `mtllib gone.mtl\n${QUAD}` }), await withMtl('map_Kd gone.png')]) {
      expect(model.warnings).toEqual([expect.stringMatching(/gone\.\w+ was not found/)]);
      expect(partsOf(model)).toHaveLength(1);
    }
  });
});
