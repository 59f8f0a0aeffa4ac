// Takes a batch of shaded fragments into the tile's layers, instead of blending it.
import { Draw } from '../../layout';
import { Quad, laneMask, quadsBetween } from '../../quad';
import { fragments } from '../../shading/fragments';
import { builtInsOf } from '../../shading/program/fragment';
import { add, after, choose, saturate, splat, splatX } from '../../simd';
import { frame } from '../../workspace';
import { packOutputs } from '../output/merge';
import { NOWHERE, awayOf, distanceAtCenters, distanceOf, slackOf, stepsToSamples } from './depths';
import { draft, endDraft } from './draft';
import { incoming, insert } from './stack';
import { holdsFloats, openLayers } from './store';

export function hold(draw: Draw, first: Quad, end: Quad): void {
  if (!draw.blendsOnce) endDraft();
  openLayers(draw);
  if (holdsFloats()) return holdQuads(draw, first, end, true);
  if (draw.outputs) packOutputs(0, false, quadsBetween(first, end));
  holdQuads(draw, first, end, false);
}


@inline function holdQuads(draw: Draw, quad: Quad, end: Quad, floats: bool): void {
  const away = awayOf(draw),
    samples = frame.samples,
    zero = splat(0);
  let fragment = fragments;
  do {
    const color = fragment.output(0),
      pixels = fragment.pixels;
    // What is wholly clear must not use up a layer.
    const shows = floats ? f32x4.ne(color.w, zero) : i32x4.gt_s(i32x4.shr_u(pixels, 24), zero);
    const center = draw.replacesDepth
      ? distanceOf(saturate(builtInsOf(fragment).depth), away)
      : distanceAtCenters(quad, away);
    const slack = slackOf(quad.primitive, center);
    let steps = samples > 1 && !draw.replacesDepth ? stepsToSamples(quad.primitive, away) : zero;
    let cell = <usize>(quad.offset >> 4) * samples;
    for (let coverage = quad.coverage & (i32x4.bitmask(shows) * 0x1111); coverage; coverage >>= 4, cell++) {
      const lanes = laneMask(coverage, 0);
      incoming.distance = choose(lanes, add(center, splatX(steps)), splat(NOWHERE));
      steps = v128.shuffle<f32>(steps, steps, 1, 2, 3, 0);
      if (!(coverage & 15)) continue;
      if (floats) {
        incoming.color.set(zero, zero, zero, zero);
        incoming.color.copyLanes(lanes, color);
      } else {
        incoming.pixels = v128.and(lanes, pixels);
      }
      if (draw.blendsOnce) draft(cell, slack, floats);
      else insert(cell, slack, floats);
    }
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}
