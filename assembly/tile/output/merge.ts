// Merges a batch of shaded fragments into each of the draw's colours.
import { widthShift } from '../../image/texel';
import { Blend, Draw, Encoding, Format, Storage } from '../../layout';
import { Quad, laneMask, quadsBetween } from '../../quad';
import { packColor } from '../../rgba8';
import { fragments } from '../../shading/fragments';
import { after, recordAt } from '../../simd';
import { frame } from '../../workspace';
import { attachmentAt, tileBuffer } from '../buffers/buffers';
import { holdsHalves, storeHalves, storeQuad } from '../buffers/quads';
import { compressOrExpand, laterSamples } from '../buffers/samples';
import { blendQuad, setBlending } from './blend';
import { mergeBytes } from './bytes';

export function merge(draw: Draw, first: Quad, end: Quad): void {
  if (!draw.colorMask) return;
  if (!draw.outputs) return mergeBytes(draw, tileBuffer(0), first, end);
  for (let locations = <i32>draw.outputs; locations; locations &= locations - 1) {
    const location = ctz(locations),
      format = attachmentAt(location).format,
      buffer = tileBuffer(location),
      state = draw.perLocation ? recordAt<Draw>(draw.perLocation, location) : draw;
    if (format.storage == Storage.Bytes && state.blend <= lastBlendOnBytes(format)) {
      packOutputs(location, format.encoding == Encoding.Srgb, quadsBetween(first, end));
      mergeBytes(state, buffer, first, end);
    } else {
      mergeOutputs(state, format, location, buffer, first, end);
    }
  }
}

/** sRGB is blended in linear light, so not in integer arithmetic. */
@inline function lastBlendOnBytes(format: Format): Blend {
  return format.encoding == Encoding.Srgb ? Blend.None : Blend.ByAlpha;
}

export function packOutputs(location: i32, srgb: bool, count: i32): void {
  let fragment = fragments;
  do {
    fragment.pixels = packColor(fragment.output(location), srgb);
    fragment = fragment.next;
  } while (--count);
}

function mergeOutputs(draw: Draw, format: Format, location: i32, buffer: usize, quad: Quad, end: Quad): void {
  // Integers are never blended.
  const blending = draw.blend != Blend.None && format.encoding < Encoding.Int ? draw.blending : null;
  if (blending) setBlending(blending, format);
  const shift = widthShift(format),
    colorMask = draw.colorMask,
    isHalves = holdsHalves(format) && colorMask == ~0,
    whole: u32 = frame.samples > 1 ? 0xffff : 15;
  let fragment = fragments;
  do {
    const color = fragment.output(location),
      offset = <usize>quad.offset,
      coverage = <u32>quad.coverage;
    const isOne = frame.samples == 1 || compressOrExpand(buffer, offset, shift, coverage, !blending && colorMask == ~0);
    let at = buffer + (offset << shift),
      sample = 0;
    do {
      const merged = blending ? blendQuad(blending, format, color, at) : color,
        lanes = laneMask(coverage, sample);
      if (isHalves) storeHalves(at, merged, lanes, coverage == whole);
      else storeQuad(format, format.storage, format.encoding, at, merged, lanes, colorMask);
      at = laterSamples(buffer, offset, shift) + ((<usize>sample * 16) << shift);
    } while (!isOne && ++sample < 4);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}
