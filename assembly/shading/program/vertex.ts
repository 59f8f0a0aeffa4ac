// The vertex stage of a compiled program: gathers a cluster's attributes into blocks of four vertices, and runs it.
import { Batch } from '../../geometry/batch';
import { placement } from '../../geometry/placement';
import {
  CLUSTER_VERTICES,
  Cluster,
  Draw,
  InputBinding,
  MAX_INPUTS,
  Program,
  ProgramStage,
  VertexBlock,
} from '../../layout';
import { Vec4, add, mul, recordAt, splat, toInteger } from '../../simd';
import { reserve } from '../../workspace';
import { gatherInput } from './inputs';
import { runStage } from './run';

const blocks = reserve((CLUSTER_VERTICES / 4) * (offsetof<VertexBlock>() + MAX_INPUTS * offsetof<Vec4>()));
/** A word for each vertex. */
export const instanceIds = reserve(CLUSTER_VERTICES * 4);

export function runVertexStage(batch: Batch, cluster: Cluster, clipPositions: Vec4): void {
  const draw = batch.draw,
    count = (cluster.vertexCount + 3) >> 2;
  numberInstances(draw, cluster.vertexCount);
  shadeVertices(draw, cluster.vertexIds, count, changetype<usize>(clipPositions), batch.varyings);
}

/** Spare lanes count as the last vertex. */
function numberInstances(draw: Draw, vertexCount: i32): void {
  const copies = max(draw.mesh.copies, 1);
  const first = i32x4.splat(draw.firstInstance + placement.instance * copies),
    last = i32x4.splat(copies - 1);
  const copiesPerVertex = splat(<f32>copies / <f32>vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex += 4) {
    const copy = toInteger(f32x4.floor(mul(add(splat(<f32>vertex), f32x4(0.5, 1.5, 2.5, 3.5)), copiesPerVertex)));
    v128.store(instanceIds + vertex * 4, i32x4.add(first, i32x4.min_s(copy, last)));
  }
}

/** Runs the stage on `count` blocks of the vertices in `vertexIds` and `instanceIds`. */
export function shadeVertices(draw: Draw, vertexIds: usize, count: i32, positions: usize, varyings: usize): void {
  const inputCount = changetype<Program>(draw.program).inputCount;
  const stride = offsetof<VertexBlock>() + inputCount * offsetof<Vec4>();
  for (let index = 0; index < count; index++) {
    const block = changetype<VertexBlock>(blocks + index * stride);
    block.vertexId = i32x4.add(v128.load(vertexIds + index * 16), i32x4.splat(draw.firstVertex));
    block.instanceId = v128.load(instanceIds + index * 16);
  }
  for (let input = 0; input < inputCount; input++) {
    const binding = recordAt<InputBinding>(draw.inputs, input),
      out = blocks + offsetof<VertexBlock>() + input * offsetof<Vec4>();
    gatherInput(binding, binding.divisor ? instanceIds : vertexIds, count, out, stride);
  }
  runStage(draw, ProgramStage.Vertex, blocks, count, positions, varyings);
}
