// Adds a draw to a render pass: of vertices in buffers, or of a mesh.
import { CLUSTER_PRIMITIVES, Cluster, Draw, Mesh as MeshRecord, type Topology } from '../generated/layout.js';
import type { Pass } from '../passes/pass.js';
import { RenderPass, type Targets } from '../passes/render-pass.js';
import type { Buffer } from '../resources/buffer.js';
import { CONNECTIONS, bareMeshBytes, openBareMesh } from '../resources/clusters.js';
import type { ArrayMeshes } from '../resources/indices.js';
import type { Mesh } from '../resources/mesh.js';
import type { Program } from '../resources/program.js';
import { type ShadingTraits, chooseFastPath } from './fast-paths.js';
import { type PipelineState, writeState } from './pipeline-state.js';
import { type Shading, type VertexInput, writeProgramShading, writeProgramTraits } from './program-shading.js';

/** A vertex or an instance past the end of its buffer reads zeros. The indices must lie inside theirs. */
export interface Vertices {
  topology: Topology;
  /** By the program's input slot. Those past its `inputCount` are ignored. */
  inputs: readonly VertexInput[];
  /** The first vertex; with indices, their offset in bytes. */
  first: number;
  count: number;
  instances: number;
  indices: Buffer | undefined;
  indexBytes: 1 | 2 | 4;
  /** Whether the largest value of an index ends a strip, fan, loop or list. */
  restarts: boolean;
}

/** A mesh is drawn once for each 16 numbers of `matrices`. A count alone is for a program that reads `gl_InstanceID`. */
export type Instances = { matrices: ArrayLike<number>; colors?: ArrayLike<number> } | number;

/** Fills in the part of a draw's record that one kind of shading reads. */
export type ShadingWriter<Input> = (pass: Pass, draw: number, input: Input, mesh: Mesh) => ShadingTraits;

function repeatMesh(pass: RenderPass, mesh: number, copies: number): number {
  const { heap, core } = pass.device;
  const copy = pass.reserve(bareMeshBytes(CLUSTER_PRIMITIVES));
  const lists = openBareMesh(pass.device, copy, 1, heap.word(mesh + MeshRecord.cornerCount));
  heap.setWord(copy + MeshRecord.copies, copies);
  core.repeatCluster(mesh, copy, lists);
  return copy;
}

/** Completes a draw's record, or has that done once the pass has emitted the program. */
function fitToProgram(pass: RenderPass, draw: number, corners: number, program: Program, spare?: number): void {
  if (!program.isEmitted) {
    const reserved = pass.reserve(Draw.BYTES);
    return void pass.preparations.push(() => fitToProgram(pass, draw, corners, program, reserved));
  }
  const code = program.emit();
  writeProgramTraits(pass, draw, code);
  chooseFastPath(pass, draw, corners, code, spare);
}

/** Instances of a small mesh share a cluster, or each would pay for one: those that fill theirs, and then the rest. */
function appendInstances(pass: RenderPass, draw: number, mesh: number, instances: number, program: Program): void {
  const { heap } = pass;
  const primitives = heap.word(heap.word(mesh + MeshRecord.clusters) + Cluster.primitiveCount);
  const copies = Math.min(instances, Math.floor(CLUSTER_PRIMITIVES / primitives));
  const left = instances % copies;
  const rest = left && pass.reserve(Draw.BYTES);
  if (rest) {
    heap.u8.copyWithin(rest, draw, draw + Draw.BYTES);
    heap.setWord(rest + Draw.mesh, repeatMesh(pass, mesh, left));
    heap.setWord(rest + Draw.firstInstance, instances - left);
  }
  if (copies > 1) heap.setWord(draw + Draw.mesh, repeatMesh(pass, mesh, copies));
  const corners = heap.word(mesh + MeshRecord.cornerCount);
  fitToProgram(pass, draw, corners, program);
  if (rest) fitToProgram(pass, rest, corners, program);
  pass.append(draw, (instances - left) / copies);
  if (rest) pass.append(rest, 1);
}

export function recordDraw(
  arrays: ArrayMeshes,
  targets: Targets,
  state: PipelineState,
  vertices: Vertices,
  shading: Shading,
): void {
  const { topology, indices, first, count, instances } = vertices;
  const connection = CONNECTIONS[topology];
  if (instances === 0 || connection.primitives(count) === 0) return;
  const indexRange = indices?.indexRange(first, count, vertices.indexBytes, vertices.restarts);
  const pass = RenderPass.for(arrays.recorder, targets);
  const mesh = indices && indexRange ? indices.meshFor(indexRange, topology) : arrays.meshFor(topology, count);
  if (pass.heap.word(mesh + MeshRecord.clusterCount) === 0) return;

  const draw = pass.reserveZeroed(Draw.BYTES);
  const range = indexRange
    ? { first: 0, smallest: indexRange.smallest, largest: indexRange.largest, instances }
    : { first, smallest: 0, largest: count - 1, instances };
  writeProgramShading(pass, draw, shading, vertices.inputs, range);
  if (!writeState(pass, draw, state, connection.corners)) return;
  pass.heap.setWord(draw + Draw.mesh, mesh);
  appendInstances(pass, draw, mesh, instances, shading.program);
}

/** Returns how many instances there are. */
function writeInstances(pass: Pass, draw: number, instances: Instances): number {
  if (typeof instances === 'number') return instances;
  const { heap } = pass;
  const { matrices, colors } = instances;
  const areFloats = matrices instanceof Float32Array;
  if (colors) heap.setWord(draw + Draw.instanceColors, pass.storeFloats(colors));
  heap.setWord(draw + Draw.instanceMatrices, areFloats ? pass.storeFloats(matrices) : pass.storeDoubles(matrices));
  heap.setFlag(draw + Draw.instancesAreDouble, !areFloats);
  return matrices.length / 16;
}

export function recordMeshDraw<Input>(
  targets: Targets,
  state: PipelineState,
  mesh: Mesh,
  instances: Instances,
  writeShading: ShadingWriter<Input>,
  input: Input,
): void {
  const pass = RenderPass.for(mesh.recorder, targets);
  const draw = pass.reserveZeroed(Draw.BYTES);
  const instanceCount = writeInstances(pass, draw, instances);
  const primitiveCount = mesh.primitiveCount * instanceCount;
  const traits = writeShading(pass, draw, input, mesh);
  pass.heap.setWord(draw + Draw.mesh, mesh.recordInPass());
  if (state.countsTriangles && mesh.corners === 3) pass.list.triangles.submitted += primitiveCount;
  if (!writeState(pass, draw, state, mesh.corners) || primitiveCount === 0) return;
  chooseFastPath(pass, draw, mesh.corners, traits);
  pass.append(draw, instanceCount);
}
