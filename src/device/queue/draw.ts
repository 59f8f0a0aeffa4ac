// Adds draws to the pass that is being recorded.
import type { Device } from '../device.js';
import { CONNECTIONS, bareMeshBytes, createBareMesh, openBareMesh } from '../draws/clusters.js';
import { CLUSTER_PRIMITIVES, Cluster, Draw, Mesh, type Topology } from '../generated/layout.js';
import type { DrawList } from '../passes/draw-list.js';
import type { Pass, Recorder } from './recorder.js';
import { Resource } from './resource.js';
import { writeInputs, writeShading } from './shading.js';
import { writeState } from './state.js';
import type { DrawState, Shading, Targets, Vertices } from './types.js';

const TOPOLOGIES = 8;
/** Counts that change from frame to frame would pile up. */
const MAX_ARRAY_MESHES = 4096;
const MAX_ARRAY_VERTICES = 2 ** 23;

/** The meshes of draws without indices, which depend only on their topology and their count. */
export class ArrayMeshes extends Resource {
  private readonly meshes = new Map<number, number>();
  private vertices = 0;

  constructor(recorder: Recorder) {
    super(recorder, 0, 'the primitives of a draw', undefined);
  }

  meshFor(pass: Pass, topology: Topology, count: number): number {
    const { meshes } = this;
    const key = count * TOPOLOGIES + topology;
    let mesh = meshes.get(key);
    if (mesh) return mesh;
    if (meshes.size >= MAX_ARRAY_MESHES || this.vertices > MAX_ARRAY_VERTICES) {
      pass.uses.add(this);
      this.releaseDerived();
      this.forgetDerived();
    }
    mesh = this.derive(createBareMesh(this.device, { topology, address: 0, indexBytes: 4, count }));
    meshes.set(key, mesh);
    this.vertices += count;
    return mesh;
  }

  protected override forgetDerived(): void {
    this.meshes.clear();
    this.vertices = 0;
  }
}

function repeatMesh(device: Device, list: DrawList, mesh: number, copies: number): number {
  const { heap, core } = device;
  const copy = list.reserve(bareMeshBytes(CLUSTER_PRIMITIVES));
  const lists = openBareMesh(device, copy, 1, heap.word(mesh + Mesh.cornerCount));
  heap.setWord(copy + Mesh.copies, copies);
  core.repeatCluster(mesh, copy, lists);
  return copy;
}

/** Instances of a small mesh share a cluster, or each would pay for one: those that fill theirs, and then the rest. */
function appendInstances(device: Device, list: DrawList, draw: number, mesh: number, instances: number): void {
  const { heap } = device;
  const primitives = heap.word(heap.word(mesh + Mesh.clusters) + Cluster.primitiveCount);
  const copies = Math.min(instances, Math.floor(CLUSTER_PRIMITIVES / primitives));
  const left = instances % copies;
  const rest = left && list.reserve(Draw.BYTES);
  if (rest) {
    heap.u8.copyWithin(rest, draw, draw + Draw.BYTES);
    heap.setWord(rest + Draw.mesh, repeatMesh(device, list, mesh, left));
    heap.setWord(rest + Draw.firstInstance, instances - left);
  }
  heap.setWord(draw + Draw.mesh, copies > 1 ? repeatMesh(device, list, mesh, copies) : mesh);
  list.append(draw, (instances - left) / copies);
  if (rest) list.append(rest, 1);
}

export function recordDraw(
  recorder: Recorder,
  arrays: ArrayMeshes,
  targets: Targets,
  state: DrawState,
  vertices: Vertices,
  shading: Shading,
): void {
  const { topology, indices, first, count, instances } = vertices;
  const connection = CONNECTIONS[topology];
  if (instances === 0 || connection.primitives(count) === 0) return;
  const { device } = recorder;
  const { heap } = device;
  const pass = recorder.passFor(targets);
  const { list } = pass;
  const range = indices?.indexRange(first, count, vertices.indexBytes, vertices.restarts);
  const mesh = indices && range ? indices.meshFor(pass, range, topology) : arrays.meshFor(pass, topology, count);
  if (heap.word(mesh + Mesh.clusterCount) === 0) return;

  const draw = list.reserveZeroed(Draw.BYTES);
  writeShading(device, list, pass, draw, shading);
  if (!writeState(heap, pass, draw, state, connection.corners)) return;
  const { inputCount } = shading.program.code;
  if (range) writeInputs(device, list, pass, draw, vertices, inputCount, 0, range.smallest, range.largest);
  else writeInputs(device, list, pass, draw, vertices, inputCount, first, 0, count - 1);
  appendInstances(device, list, draw, mesh, instances);
}
