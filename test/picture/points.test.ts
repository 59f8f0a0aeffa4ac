import { loadModel } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { quadGlb } from '../loaders/quad-model.js';
import { partsOf } from '../loaders/small-files.js';
import { ball, draw, plyOf } from './clouds.js';

const partOf = async (file: Uint8Array) => partsOf(await loadModel(file))[0];
const grid = (side: number, ...rest: number[]) =>
  Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side), 0, ...rest]);

describe('points', () => {
  it('with colours close up to a surface, and plain ones leave gaps', async () => {
    const colored = await partOf(plyOf(grid(90, 1, 0, 0), 'x y z red green blue'));
    // A disc must reach the middle of a cell.
    expect(Array.from(colored.geometry.sizes!).every((size) => size > Math.SQRT2 && size <= 2)).toBe(true);
    expect((await partOf(plyOf(grid(90)))).geometry.sizes![0]).toBeCloseTo(0.7);
  });

  it('are sized from a sample of a large cloud, whatever its strays and copies', async () => {
    const { geometry } = await partOf(plyOf([...grid(300), [1e6, 0, 0], [0, 0, 0], [0, 0, 0]]));
    expect(Math.abs(geometry.sizes![0] - 0.7)).toBeLessThan(0.15);
  });

  it('are dots if they are few, or alone', async () => {
    const { drawn } = await draw(plyOf(ball(200)), { width: 256, height: 256 });
    expect(drawn.length / 256 ** 2).toBeGreaterThan(0.05);
    expect(drawn.length / 256 ** 2).toBeLessThan(0.25);
    expect((await draw(plyOf([[1, 2, 3]]), { samples: 1 })).drawn).toHaveLength(12);
  });

  it('take pointSize in place of their own, also when supersampled', async () => {
    const options = { pointSize: 2, samples: 1, view: 'front', width: 256, height: 256 } as const;
    expect((await draw(plyOf(grid(3)), options)).drawn).toHaveLength(9 * 4);
    const { drawn } = await draw(plyOf(grid(3)), { ...options, pointSize: 1, supersample: 2 });
    expect(drawn.reduce((sum, pixel) => sum + pixel[3] / 255, 0)).toBeCloseTo(9, 0);
    await expect(draw(plyOf(grid(3)), { pointSize: 0 })).rejects.toThrow(/pointSize must be/);
  });
});

describe('lines and points without a colour', () => {
  const GREY = [118, 124, 132];
  function gltfOf(mode: number, material?: object): Buffer {
    const data = Buffer.from(Float32Array.of(0, 0, 0, 1, 1, 0).buffer).toString('base64');
    const json = {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, mode, material: material && 0 }] }],
      materials: material && [material],
      accessors: [{ bufferView: 0, componentType: 5126, count: 2, type: 'VEC3' }],
      bufferViews: [{ buffer: 0, byteLength: 24 }],
      buffers: [{ byteLength: 24, uri: `data:application/octet-stream;base64,${data}` }],
    };
    return Buffer.from(JSON.stringify(json));
  }

  it.each([
    ['PLY points', plyOf(ball(9)), GREY],
    ['OBJ lines', Buffer.from('v 0 0 0\nv 1 1 0\nl 1 2\n'), GREY],
    ['glTF points', gltfOf(0), GREY],
    ['glTF lines', gltfOf(1), GREY],
    ['a glTF strip whose material says nothing', gltfOf(3, { name: 'a' }), GREY],
    ['red glTF lines', gltfOf(1, { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1] } }), [255, 0, 0]],
    ['white glTF lines', gltfOf(1, { pbrMetallicRoughness: { metallicFactor: 0 } }), [255, 255, 255]],
  ])('%s', async (_, file, color) => {
    const { drawn } = await draw(file, { samples: 1 });
    expect(new Set(drawn.map(String))).toEqual(new Set([String([...color, 255])]));
  });

  it('the wires of a white model', async () => {
    const { drawn } = await draw(await quadGlb(() => {}), { samples: 1, style: 'wireframe' });
    expect(new Set(drawn.map(String))).toEqual(new Set([String([...GREY, 255])]));
  });
});

describe('Gaussian splats', () => {
  const COLUMNS = 'x y z f_dc_0 f_dc_1 f_dc_2 opacity scale_0 scale_1 scale_2';
  const harmonics = (...rgb: number[]) => rgb.map((byte) => (byte / 255 - 0.5) / 0.28209479);
  const splat = (xyz: number[], rgb: number[], logit: number, scales: number[]) => [
    ...xyz,
    ...harmonics(...rgb),
    logit,
    ...scales.map(Math.log),
  ];

  it('have the size of their two longest axes, and their opacity', async () => {
    const rows = [splat([0, 0, 0], [255, 0, 0], 0, [4, 0.01, 1]), splat([1, 0, 0], [0, 0, 0], NaN, [1e-3, 1e-3, NaN])];
    const model = await loadModel(plyOf(rows, COLUMNS));
    const [{ geometry, material }] = partsOf(model);
    expect(Array.from(geometry.sizes!)).toEqual([expect.closeTo(6, 4), expect.closeTo(0, 2)]);
    expect(Array.from(geometry.colors!)).toEqual([1, 0, 0, 0.5, 0, 0, 0, 0].map((value) => expect.closeTo(value, 5)));
    expect(material).toMatchObject({ alphaMode: 'blend', pointShape: 'round' });
    expect(model.warnings).toEqual([expect.stringMatching(/Gaussian splats are drawn as round points/)]);
  });

  it('are drawn in their own colours', async () => {
    const rows = ball(300).map((xyz) => splat(xyz, [200, 40, 90], 9, [0.1, 0.1, 0.1]));
    const { drawn } = await draw(plyOf(rows, COLUMNS), { samples: 1 });
    expect(new Set(drawn.map(String))).toEqual(new Set(['200,40,90,255']));
    expect(drawn.length).toBeGreaterThan(0.6 * 64 * 64);
  });

  it('are refused by name if they are compressed', async () => {
    const file = plyOf([[0, 0, 0, 0]], 'packed_position packed_rotation packed_scale packed_color');
    await expect(loadModel(file)).rejects.toThrow(/compressed Gaussian splats/);
  });
});
