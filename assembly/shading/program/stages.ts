// The stages of a compiled program: prepares the inputs of each, and runs it.
import { Instance } from '../../geometry/transform';
import { VertexBatch } from '../../geometry/vertex-batch';
import {
  CLUSTER_VERTICES,
  Cluster,
  Draw,
  FRAGMENT_BUILT_INS,
  FragmentBuiltIns,
  InputBinding,
  MAX_INPUTS,
  NO_SLOT,
  Program,
  ProgramStage,
  VertexBlock,
} from '../../layout';
import { Quad, pixelMask, quadX, quadY, quadsBetween, touchedBy } from '../../quad';
import { Vec4, add, after, atLeast, atMost, div, madd, mul, recordAt, splat, toInteger } from '../../simd';
import { ofQuad } from '../../texture/batch';
import { frame, reserve, tile } from '../../workspace';
import { Fragment, fragments, interpolateVaryings, keepOnly } from '../fragments';
import { runStage } from './call';
import { interpolateCentroids } from './centroid';
import { clipSamples } from './clip-distances';
import { gatherInput } from './inputs';

/** The vertex stage's inputs, four vertices to a block. */
const blocks = reserve((CLUSTER_VERTICES / 4) * (offsetof<VertexBlock>() + MAX_INPUTS * offsetof<Vec4>()));
/** A word for each vertex. */
export const instanceIds = reserve(CLUSTER_VERTICES * 4);

export function runVertexStage(batch: VertexBatch, instance: Instance, cluster: Cluster, clipPositions: Vec4): void {
  const draw = batch.draw,
    count = (cluster.vertexCount + 3) >> 2;
  numberInstances(draw, instance.index, cluster.vertexCount);
  shadeVertices(draw, instance, cluster.vertexIds, count, changetype<usize>(clipPositions), batch.varyings);
}

/** Spare lanes count as the last vertex. */
function numberInstances(draw: Draw, index: i32, vertexCount: i32): void {
  const copies = max(draw.mesh.copies, 1);
  const first = i32x4.splat(draw.firstInstance + index * copies),
    last = i32x4.splat(copies - 1);
  if (copies == 1) {
    for (let at = 0; at < vertexCount * 4; at += 16) v128.store(instanceIds + at, first);
    return;
  }
  const copiesPerVertex = splat(<f32>copies / <f32>vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex += 4) {
    const copy = toInteger(f32x4.floor(mul(add(splat(<f32>vertex), f32x4(0.5, 1.5, 2.5, 3.5)), copiesPerVertex)));
    v128.store(instanceIds + vertex * 4, i32x4.add(first, i32x4.min_s(copy, last)));
  }
}

/** Runs the stage on `count` blocks of `vertexIds` and `instanceIds`. Transform feedback has no `instance`. */
export function shadeVertices(
  draw: Draw,
  instance: Instance | null,
  vertexIds: usize,
  count: i32,
  positions: usize,
  varyings: usize,
): void {
  const program = changetype<Program>(draw.program),
    inputCount = program.inputCount;
  assert(inputCount <= MAX_INPUTS && count * 4 <= CLUSTER_VERTICES, 'too many inputs');
  const stride = offsetof<VertexBlock>() + inputCount * offsetof<Vec4>();
  for (let index = 0; program.readsIds && index < count; index++) {
    const block = changetype<VertexBlock>(blocks + index * stride);
    block.vertexId = i32x4.add(v128.load(vertexIds + index * 16), i32x4.splat(draw.firstVertex));
    block.instanceId = v128.load(instanceIds + index * 16);
  }
  for (let input = 0; input < inputCount; input++) {
    const binding = recordAt<InputBinding>(draw.inputs, input),
      out = blocks + offsetof<VertexBlock>() + input * offsetof<Vec4>();
    gatherInput(binding, instance, binding.divisor ? instanceIds : vertexIds, count, out, stride);
  }
  runStage(draw, ProgramStage.Vertex, blocks, count, positions, varyings);
}


@inline export function builtInsOf(fragment: Fragment): FragmentBuiltIns {
  return changetype<FragmentBuiltIns>(changetype<usize>(fragment) + FRAGMENT_BUILT_INS);
}

function writeInputs(draw: Draw, program: Program, smoothCount: i32, first: Quad, end: Quad): void {
  if (smoothCount) interpolateVaryings(first, end, smoothCount);
  if (program.centroidCount && frame.samples > 1) interpolateCentroids(first, end, program.centroidCount);
  if (program.flatCount) copyFlatVaryings(program, first, end);
  if (program.builtInsRead) writeBuiltIns(draw, program.builtInsRead, first, end);
}

/** Takes away the samples that the program discards, and leaves any depths that it gives in the fragments. */
export function runCoverageStage(draw: Draw, first: Quad, end: Quad): void {
  const program = changetype<Program>(draw.program);
  writeInputs(draw, program, program.coverageCount, first, end);
  runStage(draw, ProgramStage.Coverage, changetype<usize>(fragments), quadsBetween(first, end));
  discard(draw, program, first, end);
}

/** It does what `runCoverageStage` does too, unless that has run. */
export function runFragmentStage(draw: Draw, program: Program, first: Quad, end: Quad): void {
  const records = changetype<usize>(fragments),
    count = quadsBetween(first, end);
  writeInputs(draw, program, program.smoothCount, first, end);
  runStage(draw, ProgramStage.Fragment, records, count);
  if (!draw.discards || draw.testsCoverageFirst) return;
  if (program.coverageCount != NO_SLOT) runStage(draw, ProgramStage.Coverage, records, count);
  discard(draw, program, first, end);
}

function discard(draw: Draw, program: Program, first: Quad, end: Quad): void {
  if (draw.clipDistances) clipSamples(draw, program, first, end);
  if (!program.discards && !draw.alphaToCoverage) return;
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    if (program.discards) keepOnly(quad, builtInsOf(fragment).kept);
    if (draw.alphaToCoverage) quad.coverage &= <u16>samplesOfAlpha(fragment.output(0).w);
  }
}

/** Alpha to coverage, dithered: each pixel of a quad has its own thresholds, which gives sixteen steps. */
@inline function samplesOfAlpha(alpha: v128): i32 {
  const steps = madd(alpha, splat(4), f32x4(-0.125, -0.625, -0.875, -0.375));
  let samples = 0;
  for (let sample = 0; sample < 4; sample++)
    samples |= i32x4.bitmask(f32x4.gt(steps, splat(<f32>sample))) << (sample * 4);
  return samples;
}

/** They come from the provoking vertex, which is the last. */
function copyFlatVaryings(program: Program, first: Quad, end: Quad): void {
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    for (let slot = program.smoothCount; slot < program.smoothCount + program.flatCount; slot++) {
      fragment.varyings(slot).x = v128.load32_splat(quad.primitive.vertex(2) + slot * 16);
    }
  }
}

/** Whether any of `count` vectors from this field on is read. */
@inline function isRead(read: i32, field: usize, count: i32): bool {
  return ((read >> (<i32>field / 16)) & ((1 << count) - 1)) != 0;
}

/** Each has a loop of its own, since most programs read only one. */
function writeBuiltIns(draw: Draw, read: i32, first: Quad, end: Quad): void {
  if (isRead(read, offsetof<FragmentBuiltIns>('kept'), 2)) writeEach(BuiltIn.Masks, draw, first, end);
  if (isRead(read, offsetof<FragmentBuiltIns>('fragX'), 2)) writeEach(BuiltIn.Position, draw, first, end);
  if (isRead(read, offsetof<FragmentBuiltIns>('fragZ'), 1) || isRead(read, offsetof<FragmentBuiltIns>('depth'), 1))
    writeEach(BuiltIn.Depth, draw, first, end);
  if (isRead(read, offsetof<FragmentBuiltIns>('fragW'), 1)) writeEach(BuiltIn.InverseW, draw, first, end);
  if (isRead(read, offsetof<FragmentBuiltIns>('pointX'), 2)) writeEach(BuiltIn.PointCoordinates, draw, first, end);
}

const enum BuiltIn {
  Masks,
  Position,
  Depth,
  InverseW,
  PointCoordinates,
}


@inline function writeEach(builtIn: BuiltIn, draw: Draw, quad: Quad, end: Quad): void {
  const left = splat(<f32>tile.x + 0.5),
    bottom = splat(<f32>tile.y + 0.5),
    least = splat(draw.depthMin),
    greatest = splat(draw.depthMax);
  let out = builtInsOf(fragments);
  do {
    const primitive = quad.primitive,
      x = quadX(quad.offset),
      y = quadY(quad.offset);
    if (builtIn == BuiltIn.Masks) {
      out.kept = pixelMask(touchedBy(quad.coverage));
      out.frontFacing = v128.not(primitive.backFacing);
    } else if (builtIn == BuiltIn.Position) {
      out.fragX = add(x, left);
      out.fragY = add(y, bottom);
    } else if (builtIn == BuiltIn.Depth) {
      const depth = atMost(greatest, atLeast(least, primitive.depthAt(x, y)));
      out.fragZ = depth;
      out.depth = depth;
    } else if (builtIn == BuiltIn.InverseW) {
      out.fragW = primitive.inverseWAt(x, y);
    } else {
      // A point's three corners are one vertex, which leaves its weights free for this.
      const inverseW = primitive.inverseWAt(x, y);
      out.pointX = div(primitive.weight1OverWAt(x, y), inverseW);
      out.pointY = div(primitive.weight2OverWAt(x, y), inverseW);
    }
    out = ofQuad(out, 1);
  } while ((quad = after(quad)) != end);
}
