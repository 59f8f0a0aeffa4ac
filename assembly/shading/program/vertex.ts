// The vertex stage of a compiled program: gathers a cluster's attributes into blocks of four vertices, and runs it.
import { Batch } from '../../geometry/batch';
import { placement } from '../../geometry/placement';
import { fetch } from '../../geometry/transform';
import {
  CLUSTER_VERTICES,
  Cluster,
  Conversion,
  InputBinding,
  InputSource,
  MAX_INPUTS,
  MAX_POINT_SIZE,
  NO_SLOT,
  Program,
  ProgramStage,
  SUBPIXELS,
  VertexBlock,
} from '../../layout';
import { Vec4, atLeast, atMost, choose, mul, recordAt, splat, toFloat, toInteger } from '../../simd';
import { frame, reserve } from '../../workspace';
import { runStage } from './run';

let blocks: usize = 0;

export function reserveProgramScratch(): void {
  blocks = reserve((CLUSTER_VERTICES / 4) * (offsetof<VertexBlock>() + MAX_INPUTS * offsetof<Vec4>()));
}

export function runVertexStage(batch: Batch, program: Program, cluster: Cluster, clipPositions: Vec4): void {
  const count = (cluster.vertexCount + 3) >> 2;
  const stride = offsetof<VertexBlock>() + program.inputCount * offsetof<Vec4>();
  for (let index = 0; index < count; index++) {
    const block = changetype<VertexBlock>(blocks + index * stride);
    block.vertexId = v128.load(cluster.vertexIds + index * 16);
    block.instanceId = i32x4.splat(placement.instance);
  }
  for (let input = 0; input < program.inputCount; input++) {
    gatherInput(
      recordAt<InputBinding>(batch.draw.inputs, input),
      cluster.vertexIds,
      count,
      blocks + offsetof<VertexBlock>() + input * offsetof<Vec4>(),
      stride,
    );
  }
  runStage(batch.draw, ProgramStage.Vertex, blocks, count, changetype<usize>(clipPositions), batch.varyings);
  if (program.pointSizeSlot != NO_SLOT && batch.draw.mesh.cornerCount == 1)
    sizePoints(batch, program.pointSizeSlot, count);
}

function gatherInput(binding: InputBinding, ids: usize, count: i32, out: usize, stride: usize): void {
  const end = ids + count * 16;
  const fallback =
    binding.source == InputSource.Instance ? placement.instanceVector(binding.address) : binding.fallback;
  if (binding.source != InputSource.Mesh) {
    for (; ids < end; ids += 16, out += stride)
      changetype<Vec4>(out).setTransposed(fallback, fallback, fallback, fallback);
    return;
  }
  const address = binding.address,
    size = binding.size * 4,
    conversion = binding.conversion;
  const present = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(binding.size));
  do {
    let a = fetch(address, size, ids, 0),
      b = fetch(address, size, ids, 1),
      c = fetch(address, size, ids, 2),
      d = fetch(address, size, ids, 3);
    if (conversion != Conversion.None) {
      a = convert(conversion, a);
      b = convert(conversion, b);
      c = convert(conversion, c);
      d = convert(conversion, d);
    }
    changetype<Vec4>(out).setTransposed(
      choose(present, a, fallback),
      choose(present, b, fallback),
      choose(present, c, fallback),
      choose(present, d, fallback),
    );
    out += stride;
  } while ((ids += 16) < end);
}

function convert(conversion: Conversion, value: v128): v128 {
  if (conversion == Conversion.FloatToInt) return i32x4.trunc_sat_f32x4_s(value);
  if (conversion == Conversion.FloatToUint) return i32x4.trunc_sat_f32x4_u(value);
  return conversion == Conversion.IntToFloat ? toFloat(value) : f32x4.convert_i32x4_u(value);
}

/** Turns each gl_PointSize into half a size in sub-pixels, and gives the batch the largest. */
function sizePoints(batch: Batch, slot: i32, count: i32): void {
  batch.halfSize = 0;
  for (let index = 0; index < count; index++) {
    const at = batch.varyings + index * batch.varyingBlockBytes + slot * 16;
    const size = atMost(splat(<f32>MAX_POINT_SIZE), atLeast(splat(frame.samples > 1 ? 0.01 : 1), v128.load(at)));
    v128.store(at, toInteger(mul(size, splat(<f32>SUBPIXELS / 2))));
    for (let lane = 0; lane < 16; lane += 4) batch.halfSize = max(batch.halfSize, load<i32>(at + lane));
  }
}
