// What exporters really write, and the warning for each thing that is left out.
import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { applyAnimation, pick } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/loaders/budget.js';
import { FRONT, GREEN, NOTHING, RED, openStage } from '../scene/stage.js';
import { GltfFile, TRIANGLE, numbers, pixelPng } from './gltf-file.js';

const thrice = (...values: number[]) => [...values, ...values, ...values];
/** A pixel within the triangle. */
const INSIDE = [19, 19] as const;

function animate(file: GltfFile, target, output: number, interpolation = 'STEP'): void {
  const samplers = [{ input: file.accessor('SCALAR', [0, 1]), output, interpolation }];
  Object.assign(file.json, { animations: [{ samplers, channels: [{ sampler: 0, target }] }] });
}
const pointerTo = (pointer: string) => ({ path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } });

describe('KHR_node_visibility', () => {
  it('hides a node until an animation shows it', async () => {
    const { draw } = await openStage();
    const file = new GltfFile();
    file.extend(file.node, 'KHR_node_visibility', { visible: false });
    const shown = file.accessor('SCALAR', Uint8Array.of(0, 1));
    animate(file, pointerTo('/nodes/0/extensions/KHR_node_visibility/visible'), shown);
    const { scene, node, animations, warnings } = await file.load();
    expect([(await draw(scene, FRONT)).at(...INSIDE), warnings]).toEqual([NOTHING, []]);
    applyAnimation(animations[0], 1);
    expect((await draw(scene, FRONT)).isDrawn(...INSIDE)).toBe(true);
    applyAnimation(animations[0], 0.9);
    expect(node.visible).toBe(false);
  });
});

describe('morph targets', () => {
  it('change colours, within 0..1', async () => {
    const { draw } = await openStage();
    const file = new GltfFile();
    file.primitive.attributes.COLOR_0 = file.accessor('VEC3', thrice(1, 0, 0));
    file.primitive.targets = [{ COLOR_0: file.accessor('VEC3', thrice(-2, 2, 0)) }];
    file.material.pbrMetallicRoughness = { baseColorFactor: [1, 0.5, 1, 1] };
    const { scene, node, geometry } = await file.load();
    expect(numbers(geometry.morphTargets?.[0].colors)).toEqual(thrice(-2, 2, 0, 0));
    expect((await draw(scene, FRONT, { shading: 'unlit' })).at(...INSIDE)).toEqual(RED);
    node.morphWeights = [1];
    expect((await draw(scene, FRONT, { shading: 'unlit' })).at(...INSIDE)).toEqual([0, 188, 0, 255]);
  });

  it.each([0, 1])('move UV set %i, for drawing and for picking', async (set) => {
    const { draw, viewport } = await openStage();
    const file = new GltfFile();
    file.primitive.attributes[`TEXCOORD_${set}`] = file.accessor('VEC2', thrice(0.25, 0.5));
    file.primitive.targets = [{ [`TEXCOORD_${set}`]: file.accessor('VEC2', thrice(1, 0)) }];
    const { scene, node, material } = await file.load();
    const texture = { width: 2, height: 1, data: Uint8Array.of(...NOTHING, ...GREEN) };
    Object.assign(material, { shading: 'unlit', alphaMode: 'mask', colorMap: { texture, uvSet: set } });
    expect((await draw(scene, FRONT)).at(...INSIDE)).toEqual(NOTHING);
    expect(pick(scene, FRONT, [19, 19], viewport)).toBeUndefined();
    node.morphWeights = [0.5];
    expect((await draw(scene, FRONT)).at(...INSIDE)).toEqual(GREEN);
    expect(pick(scene, FRONT, [19, 19], viewport)?.node).toBe(node);
  });
});

describe('lines and points without normals', () => {
  it.each([0, 1] as const)('add their emission to their colour in mode %i, unless drawn unlit', async (mode) => {
    const { draw } = await openStage();
    const file = new GltfFile();
    file.primitive.mode = mode;
    file.primitive.attributes.POSITION = file.accessor('VEC3', [3.5 / 16, 3.5 / 16, 0, 0.9, 3.5 / 16, 0]);
    Object.assign(file.material, {
      emissiveFactor: [1, 0, 0],
      pbrMetallicRoughness: { baseColorFactor: [0, 1, 0, 1] },
    });
    const { scene } = await file.load();
    const x = mode === 0 ? 19 : 22;
    expect((await draw(scene, FRONT)).at(x, 19)).toEqual([255, 255, 0, 255]);
    expect((await draw(scene, FRONT, { shading: 'unlit' })).at(x, 19)).toEqual(GREEN);
  });
});

async function dracoFile(positions: Float32Array, indices: Uint32Array): Promise<GltfFile> {
  const draco = await createRequire(import.meta.url)('draco3d').createEncoderModule();
  const [builder, mesh, out] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.DracoInt8Array()];
  builder.AddFacesToMesh(mesh, indices.length / 3, indices);
  const id = builder.AddFloatAttribute(mesh, draco.POSITION, positions.length / 3, 3, positions);
  const encoder = new draco.Encoder();
  encoder.SetEncodingMethod(draco.MESH_SEQUENTIAL_ENCODING);
  const bytes = Int8Array.from({ length: encoder.EncodeMeshToDracoBuffer(mesh, out) }, (_, i) => out.GetValue(i));
  const file = new GltfFile();
  file.json.accessors[0].bufferView = undefined;
  file.extend(file.primitive, 'KHR_draco_mesh_compression', {
    bufferView: file.view(bytes),
    attributes: { POSITION: id },
  });
  return file;
}

/** Counts the threads that gave an answer. */
async function loadUnderSignal(file: GltfFile) {
  let threads = 0;
  const listen = (worker: Worker) => worker.on('message', (reply) => reply && threads++);
  process.on('worker', listen);
  const { geometry } = await file.load({ budget: new Budget({ signal: new AbortController().signal }) });
  process.off('worker', listen);
  return { geometry, threads };
}

describe('compressed geometry', () => {
  it('takes a Draco strip as the list that it decodes to', async () => {
    const file = await dracoFile(Float32Array.of(...TRIANGLE, 1, 1, 0), Uint32Array.of(0, 1, 2, 2, 1, 3));
    file.primitive.mode = 5;
    const { geometry } = await file.load();
    expect([geometry.mode, numbers(geometry.indices)]).toEqual(['triangles', [0, 1, 2, 2, 1, 3]]);
  });

  it.each([0, 4])('reads a Draco point cloud in a primitive of mode %i', async (mode) => {
    const draco = await createRequire(import.meta.url)('draco3d').createEncoderModule();
    const [builder, cloud, out] = [new draco.PointCloudBuilder(), new draco.PointCloud(), new draco.DracoInt8Array()];
    const id = builder.AddFloatAttribute(cloud, draco.POSITION, 3, 3, Float32Array.from(TRIANGLE));
    const length = new draco.Encoder().EncodePointCloudToDracoBuffer(cloud, false, out);
    const file = new GltfFile();
    file.json.accessors[0].bufferView = undefined;
    file.primitive.mode = mode;
    const bufferView = file.view(Int8Array.from({ length }, (_, i) => out.GetValue(i)));
    file.extend(file.primitive, 'KHR_draco_mesh_compression', { bufferView, attributes: { POSITION: id } });
    const { geometry } = await file.load();
    expect([geometry.mode, geometry.indices, numbers(geometry.positions)]).toEqual(['points', undefined, TRIANGLE]);
  });

  it('holds Draco to the memory limit, and decodes the same on a thread under a signal', async () => {
    const indices = Uint32Array.from({ length: 3_000_000 }, (_, i) => i % 3);
    const file = await dracoFile(Float32Array.from(TRIANGLE), indices);
    await expect(file.load({ budget: new Budget({ memoryLimit: 2 ** 24 }) })).rejects.toThrow(/Draco.*limit of 16 MB/);
    const { geometry, threads } = await loadUnderSignal(file);
    expect(threads).toBe(1);
    expect(Buffer.from(indices.buffer).equals(Buffer.from((geometry.indices as Uint32Array).buffer))).toBe(true);
  });

  it('decodes a large meshopt view on a thread under a signal', async () => {
    await MeshoptEncoder.ready;
    const [file, raw] = [new GltfFile(), new Float32Array(9_000_000)];
    raw.set(TRIANGLE);
    const packed = MeshoptEncoder.encodeGltfBuffer(new Uint8Array(raw.buffer), 3_000_000, 12, 'ATTRIBUTES');
    const source = {
      ...file.json.bufferViews[file.view(packed)],
      count: 3_000_000,
      byteStride: 12,
      mode: 'ATTRIBUTES',
    };
    file.extend(file.json.bufferViews[0], 'EXT_meshopt_compression', source);
    const { geometry, threads } = await loadUnderSignal(file);
    expect([numbers(geometry.positions), threads]).toEqual([TRIANGLE, 1]);
  });

  it.each([0, 1])('reads KHR_meshopt_compression in version %i of its codec', async (version) => {
    await MeshoptEncoder.ready;
    const file = new GltfFile();
    const raw = new Uint8Array(Float32Array.from(TRIANGLE).buffer);
    const packed = file.json.bufferViews[file.view(MeshoptEncoder.encodeGltfBuffer(raw, 3, 12, 'ATTRIBUTES', version))];
    const source = { ...packed, count: 3, byteStride: 12, mode: 'ATTRIBUTES' };
    file.json.buffers[0].uri = undefined;
    file.extend(file.json.bufferViews[0], 'KHR_meshopt_compression', source);
    file.json.extensionsRequired = ['KHR_meshopt_compression'];
    expect(numbers((await file.load()).geometry.positions)).toEqual(TRIANGLE);
    source.mode = 'TRIANGLES';
    await expect(file.load()).rejects.toThrow(/buffer view 0 has a mode/);
  });
});

it('normalizes quantized instance rotations', async () => {
  const file = new GltfFile();
  const ROTATION = file.accessor('VEC4', Int8Array.of(0, 0, 89, 89), { normalized: true });
  file.extend(file.node, 'EXT_mesh_gpu_instancing', { attributes: { ROTATION } });
  const { node } = await file.load();
  expect(numbers(node.instances?.matrices).slice(0, 8)).toEqual([0, 1, 0, 0, -1, 0, 0, 0]);
});

it.each([
  ['KHR_texture_basisu', 'gone.ktx2?key=secret'],
  ['EXT_texture_webp', 'broken.webp'],
])('falls back from %s to the plain image', async (name, uri) => {
  const file = new GltfFile();
  file.files['broken.webp'] = Uint8Array.of(1, 2, 3);
  file.primitive.attributes.TEXCOORD_0 = file.accessor('VEC2', thrice(0, 0));
  file.material.pbrMetallicRoughness = { baseColorTexture: file.texture(pixelPng(...RED)) };
  file.extend(file.json.textures[0], name, { source: file.json.images.push({ uri }) - 1 });
  const { material, warnings } = await file.load();
  expect(numbers(material.colorMap?.texture.data)).toEqual(RED);
  expect(warnings).toEqual([expect.stringContaining(`texture ${uri.split('?')[0]} was replaced by its fallback`)]);
});

const LEFT_OUT: [RegExp, (file: GltfFile) => unknown][] = [
  [/ACME_fur/, ({ node }) => (node.extensions = { ACME_fur: {} })],
  [/animation of "\/materials\/\*\/alphaCutoff"/, (file) => animate(file, pointerTo('/materials/0/alphaCutoff'), 0)],
  [/animation of "colour"/, (file) => animate(file, { node: 0, path: 'colour' }, 0)],
  [/"BEZIER"/, (file) => animate(file, { node: 0, path: 'scale' }, file.accessor('VEC3', thrice(1, 1)), 'BEZIER')],
  [/"ADD"/, ({ material }) => Object.assign(material, { alphaMode: 'ADD' })],
  [/WEIGHTS_0/, (file) => (file.primitive.attributes.JOINTS_0 = file.accessor('VEC4', new Uint8Array(12)))],
  [/a camera/, ({ json, node }) => (Object.assign(json, { cameras: [{ type: 'fisheye' }] }), (node.camera = 0))],
  [
    /baseColorFactor/,
    ({ material }) =>
      Object.assign(material, { alphaMode: 'BLEND', pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0] } }),
  ],
];

it.each(LEFT_OUT)('warns of %s', async (message, change) => {
  const file = new GltfFile();
  change(file);
  expect((await file.load()).warnings).toEqual([expect.stringMatching(message)]);
});
