import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type ModelSource, loadModel } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { OBJ, STL, binaryStl } from '../loaders/small-files.js';
import { ball, draw, objOf, plyOf } from './clouds.js';

const SAMPLE_MODELS = fileURLToPath(new URL('../../../shared/models/', import.meta.url));

async function expectUp(source: ModelSource, up: string) {
  expect((await draw(source, { up: 'auto' })).png).toBe((await draw(source, { up: up as 'y' })).png);
}

it.each([
  ['z', binaryStl('Exported from Blender-4.1.0')],
  ['z', Buffer.from(STL.replace('café', 'OpenSCAD_Model'))],
  ['y', Buffer.from(`# Blender 4.1.0\n${OBJ}`)],
  ['z', plyOf(ball(3), 'x y z', 'Created by CloudCompare v2.13')],
  ['-y', plyOf(ball(3), 'x y z', 'Vertical Axis: -Y')],
  [undefined, plyOf(ball(3), 'x y z', 'TextureFile freecad.png')],
  [undefined, Buffer.from(`o FreeCAD\n${OBJ}`)],
])("a model's up is %s by what its file says (%#)", async (up, file) => {
  expect((await loadModel(file)).up).toBe(up);
});

describe("up: 'auto'", () => {
  /** Turns what stands on y. */
  const TURNS = {
    y: ([x, y, z]: number[]) => [x, y, z],
    z: ([x, y, z]: number[]) => [x, -z, y],
    x: ([x, y, z]: number[]) => [y, -x, z],
    '-z': ([x, y, z]: number[]) => [x, z, -y],
  };
  const square = (x: number, y: number, z: number, half: number) =>
    [-1, 1, 1, -1].map((side, i) => [x + side * half, y, z + (i < 2 ? -half : half)]);
  const base = square(0, 0, 0, 1);
  const pyramid = [base, ...base.map((corner, i) => [corner, base[(i + 1) % 4], [0, 3, 0]])];

  it.each(Object.entries(TURNS))('finds a flat base under %s', async (up, turn) => {
    await expectUp(objOf(pyramid.map((corners) => corners.map(turn))), up);
    const dome = ball(2000).map(([x, y, z]) => turn([x, Math.max(y, 0), z]));
    await expectUp(plyOf([...dome, [-500, -500, -500]]), up);
  });

  it('stands a table on its feet', async () => {
    const table = [square(0, 1, 0, 1.2), ...base.map(([x, , z]) => square(x, 0, z, 0.05))];
    await expectUp(objOf(table.map((corners) => corners.map(TURNS.z))), 'z');
  });

  it('goes by the exporter first, and by y last', async () => {
    await expectUp(objOf(pyramid, 'Created by FreeCAD'), 'z');
    await expectUp(plyOf(ball(500)), 'y');
  });

  it('is not the default', async () => {
    const file = objOf(pyramid, 'Created by FreeCAD');
    expect((await draw(file)).png).toBe((await draw(file, { up: 'y' })).png);
  });

  it.skipIf(!existsSync(SAMPLE_MODELS)).each([
    ['stl/Teapot/teapot.stl', 'z'],
    ['stl/FeatureType/featuretype.STL', 'z'],
    ['ply/Cycloidal/cycloidal.ply', 'z'],
    ['ply/Suzanne/suzanne.ply', 'y'],
    ['obj/Spot/spot_triangulated.obj', 'y'],
    ['obj/CornellBox/cornell_box.obj', 'y'],
    ['gltf/Fox/Fox.glb', 'y'],
  ])('stands %s on %s', (path, up) => expectUp(SAMPLE_MODELS + path, up));
});
