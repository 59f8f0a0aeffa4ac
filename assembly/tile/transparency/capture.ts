// Takes a batch of shaded fragments into the tile's k-buffer, instead of blending it.
import { Draw, KBuffer } from '../../layout';
import { Quad, laneMask, quadsBetween } from '../../quad';
import { fragments } from '../../shading/fragments';
import { builtInsOf } from '../../shading/program/stages';
import { add, after, choose, saturate, splat, splatX } from '../../simd';
import { frame, tile } from '../../workspace';
import { packOutputs } from '../output/merge';
import { endNearest, holdsFloats, incoming, insert, keepNearest, openKBuffer } from './k-buffer';
import { NO_FRAGMENT, depthSignOf, distanceAtCenters, distanceOf, stepsToSamples, toleranceOf } from './order';

export function captureFragments(draw: Draw, first: Quad, end: Quad): void {
  if (!draw.blendsOnce) endNearest(tile.kBuffer);
  const kBuffer = openKBuffer(draw);
  if (holdsFloats()) return captureQuads(kBuffer, draw, first, end, true);
  if (draw.outputs) packOutputs(0, false, quadsBetween(first, end));
  captureQuads(kBuffer, draw, first, end, false);
}


@inline function captureQuads(kBuffer: KBuffer, draw: Draw, quad: Quad, end: Quad, floats: bool): void {
  const sign = depthSignOf(draw),
    samples = frame.samples,
    zero = splat(0);
  let fragment = fragments;
  do {
    const color = fragment.output(0),
      pixels = fragment.pixels;
    // What is fully transparent must not use up a layer.
    const shows = floats ? f32x4.ne(color.w, zero) : i32x4.gt_s(i32x4.shr_u(pixels, 24), zero);
    const center = draw.replacesDepth
      ? distanceOf(saturate(builtInsOf(fragment).depth), sign)
      : distanceAtCenters(quad, sign);
    const tolerance = toleranceOf(quad.primitive, center);
    let steps = samples > 1 && !draw.replacesDepth ? stepsToSamples(quad.primitive, sign) : zero;
    let cell = <usize>(quad.offset >> 4) * samples;
    for (let coverage = quad.coverage & (i32x4.bitmask(shows) * 0x1111); coverage; coverage >>= 4, cell++) {
      const lanes = laneMask(coverage, 0);
      incoming.distance = choose(lanes, add(center, splatX(steps)), splat(NO_FRAGMENT));
      steps = v128.shuffle<f32>(steps, steps, 1, 2, 3, 0);
      if (!(coverage & 15)) continue;
      if (floats) {
        incoming.color.set(zero, zero, zero, zero);
        incoming.color.copyLanes(lanes, color);
      } else {
        incoming.pixels = v128.and(lanes, pixels);
      }
      if (draw.blendsOnce) keepNearest(kBuffer, cell, tolerance, floats);
      else insert(kBuffer, cell, tolerance, floats);
    }
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}
