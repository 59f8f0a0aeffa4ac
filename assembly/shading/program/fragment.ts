// The fragment stage of a compiled program: prepares its inputs, runs it, and takes away the samples that it drops.
import { Draw, FRAGMENT_BUILT_INS, FragmentBuiltIns, Program, ProgramStage } from '../../layout';
import { Quad, pixelMask, quadX, quadY, quadsBetween } from '../../quad';
import { add, after, atLeast, atMost, div, madd, splat } from '../../simd';
import { tileX, tileY } from '../../workspace';
import { Fragment, fragments, interpolateVaryings, keepOnly } from '../fragments';
import { runStage } from './run';


@inline export function builtInsOf(fragment: Fragment): FragmentBuiltIns {
  return changetype<FragmentBuiltIns>(changetype<usize>(fragment) + FRAGMENT_BUILT_INS);
}

export function runFragmentStage(draw: Draw, program: Program, first: Quad, end: Quad): void {
  if (program.smoothCount) interpolateVaryings(first, end, program.smoothCount);
  if (program.flatCount) copyFlatVaryings(program, first, end);
  if (program.builtInsRead) writeBuiltIns(draw, program.builtInsRead, first, end);
  runStage(draw, ProgramStage.Fragment, changetype<usize>(fragments), quadsBetween(first, end));
  if (!draw.discards) return;
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    if (program.discards) keepOnly(quad, builtInsOf(fragment).kept);
    if (draw.alphaToCoverage) quad.coverage &= <u16>samplesOfAlpha(fragment.output(0).w);
  }
}

/** Each pixel of a quad has thresholds of its own, so that together they show sixteen steps. */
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

function writeBuiltIns(draw: Draw, read: i32, quad: Quad, end: Quad): void {
  const left = splat(<f32>tileX + 0.5),
    bottom = splat(<f32>tileY + 0.5);
  let fragment = fragments;
  do {
    const primitive = quad.primitive,
      builtIns = builtInsOf(fragment);
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const coverage = (<u32>quad.coverage) | ((<u32>quad.coverage) >> 8);
    builtIns.kept = pixelMask((coverage | (coverage >> 4)) & 15);
    builtIns.fragX = add(x, left);
    builtIns.fragY = add(y, bottom);
    builtIns.frontFacing = v128.not(primitive.backFacing);
    if (isRead(read, offsetof<FragmentBuiltIns>('fragZ'), 3)) {
      const depth = atMost(splat(draw.depthMax), atLeast(splat(draw.depthMin), primitive.depthAt(x, y)));
      builtIns.depth = builtIns.fragZ = depth;
      builtIns.fragW = primitive.inverseWAt(x, y);
    }
    if (isRead(read, offsetof<FragmentBuiltIns>('pointX'), 2)) {
      // A point's three corners are one vertex, which leaves its weights free for this.
      const inverseW = primitive.inverseWAt(x, y);
      builtIns.pointX = div(primitive.weight1OverWAt(x, y), inverseW);
      builtIns.pointY = div(primitive.weight2OverWAt(x, y), inverseW);
    }
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}
