import { expect, it } from 'vitest';
import { Queue, Scalar, Topology } from '../../src/device/index.js';
import { Cluster, Mesh } from '../../src/device/generated/layout.js';
import { openRasterizer } from '../support/render.js';

const MB = 2 ** 20;
const SCREEN = [-1, -1, 0, 3, -1, 0, -1, 3, 0];

it.each([
  ['a stream', 3_000_000],
  ['the clusters', 1_800_000],
])('an update with no room for %s leaves the mesh whole, and takes nothing', async (_, vertices) => {
  const raster = await openRasterizer({ width: 8, height: 8, threads: 1, memoryLimit: 40 * MB });
  const mesh = raster.createMesh({ positions: SCREEN, indices: [0, 1, 2] });
  const { memory } = raster.queue.recorder;
  const held = memory.heldBytes;
  const update = { positions: new Float32Array(3 * vertices), indices: null, mode: 'points' };
  expect(() => mesh.update(update)).toThrow(/the mesh needs/);
  expect(memory.heldBytes).toBe(held);
  raster.draw(mesh, { color: [0, 1, 0, 1] });
  expect([...(await raster.finish()).color.subarray(0, 4)]).toEqual([0, 255, 0, 255]);
});

it('a mesh that has been paged out gets its data and its bounds back', () => {
  const owner = {};
  const queue = Queue.shared({ threads: 1 }, owner);
  const mesh = queue.createMesh(owner);
  const streams = new Map([['positions', { size: 3, scalar: Scalar.Float32, length: 9, values: SCREEN }]]);
  const shape = { topology: Topology.Triangles, vertexCount: 3, indexCount: 3, morphCount: 0, colorsHaveAlpha: false };
  mesh.upload({ ...shape, streams }, [0, 1, 2]);
  queue.recorder.memory.pageOut();
  expect(queue.memoryBytes).toBe(0);
  const record = mesh.recordInPass();
  const { heap } = mesh.device;
  const floatsAt = (address, count) => [...heap.f32.subarray(address / 4, address / 4 + count)];
  expect(floatsAt(heap.word(record + Mesh.positions), 9)).toEqual(SCREEN);
  expect(floatsAt(heap.word(record + Mesh.clusters) + Cluster.boundsExtent, 3)).toEqual([2, 2, 0]);
  queue.dispose();
});
