// The fragment stage of a compiled program: prepares its inputs, runs it, and packs what it wrote.
import { Draw, FRAGMENT_BUILT_INS, FRAGMENT_OUTPUTS, FragmentBuiltIns, Program, ProgramStage } from '../../layout';
import { packPixels } from '../../rgba8';
import { Vec4, add, after, atLeast, atMost, div, mul, splat } from '../../simd';
import { Quad, pixelMask, quadX, quadY, quadsBetween } from '../../quad';
import { tileX, tileY } from '../../workspace';
import { Fragment, fragments, interpolateVaryings, keepOnly } from '../fragments';
import { runStage } from './run';


@inline export function builtInsOf(fragment: Fragment): FragmentBuiltIns {
  return changetype<FragmentBuiltIns>(changetype<usize>(fragment) + FRAGMENT_BUILT_INS);
}

export function runFragmentStage(draw: Draw, program: Program, first: Quad, end: Quad): void {
  if (program.smoothCount) interpolateVaryings(first, end, program.smoothCount);
  if (program.flatCount) copyFlatVaryings(program, first, end);
  if (program.readsBuiltIns) writeBuiltIns(draw, first, end);
  runStage(draw, ProgramStage.Fragment, changetype<usize>(fragments), quadsBetween(first, end));

  const full = splat(255),
    discards = program.discards;
  let quad = first;
  let fragment = fragments;
  do {
    const out = changetype<Vec4>(changetype<usize>(fragment) + FRAGMENT_OUTPUTS);
    fragment.pixels = packPixels(mul(out.x, full), mul(out.y, full), mul(out.z, full), mul(out.w, full));
    if (discards) keepOnly(quad, builtInsOf(fragment).kept);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}

/** They come from the provoking vertex, which is the last. */
function copyFlatVaryings(program: Program, first: Quad, end: Quad): void {
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    for (let slot = program.smoothCount; slot < program.smoothCount + program.flatCount; slot++) {
      fragment.varyings(slot).x = v128.load32_splat(quad.primitive.vertex(2) + slot * 16);
    }
  }
}

function writeBuiltIns(draw: Draw, first: Quad, end: Quad): void {
  const left = splat(<f32>tileX + 0.5),
    bottom = splat(<f32>tileY + 0.5);
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    const primitive = quad.primitive,
      builtIns = builtInsOf(fragment);
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const coverage = (<u32>quad.coverage) | ((<u32>quad.coverage) >> 8);
    builtIns.kept = pixelMask((coverage | (coverage >> 4)) & 15);
    builtIns.fragX = add(x, left);
    builtIns.fragY = add(y, bottom);
    builtIns.depth = builtIns.fragZ = atMost(
      splat(draw.depthMax),
      atLeast(splat(draw.depthMin), primitive.depthAt(x, y)),
    );
    builtIns.fragW = primitive.inverseWAt(x, y);
    builtIns.frontFacing = v128.not(primitive.backFacing);
    // A point's three corners are one vertex, which leaves its weights free for this.
    builtIns.pointX = div(primitive.weight1OverWAt(x, y), builtIns.fragW);
    builtIns.pointY = div(primitive.weight2OverWAt(x, y), builtIns.fragW);
  }
}
