// Merges RGBA8 pixels into a buffer of the same, in integer arithmetic.
import { Blend, Blending, Draw, Factor } from '../../layout';
import { Quad, laneMask, pixelMask } from '../../quad';
import { divideBy255, evenBytes, joinBytes, joinQuotients, oddBytes } from '../../rgba8';
import { fragments } from '../../shading/fragments';
import { after, choose } from '../../simd';
import { frame, reserveRecord } from '../../workspace';
import { compressOrExpand, laterSamples, overwriteSamples } from '../buffers/samples';

/** Each factor of `Blend.ByAlpha` is (alpha & mask) ^ invert, with the colour's and the alpha's in their own bytes. */
@unmanaged
class AlphaFactors {
  sourceMask: v128;
  sourceInvert: v128;
  destinationMask: v128;
  destinationInvert: v128;
}

const factors = reserveRecord<AlphaFactors>();


@inline function byteMask(inColor: i32, inAlpha: i32): v128 {
  return i32x4.splat((inColor ? 0xffffff : 0) | (inAlpha ? 0xff000000 : 0));
}

function setFactors(blending: Blending): void {
  factors.sourceMask = byteMask(blending.sourceColor & Factor.SourceAlpha, blending.sourceAlpha & Factor.SourceAlpha);
  factors.sourceInvert = byteMask(blending.sourceColor & Factor.One, blending.sourceAlpha & Factor.One);
  factors.destinationMask = byteMask(
    blending.destinationColor & Factor.SourceAlpha,
    blending.destinationAlpha & Factor.SourceAlpha,
  );
  factors.destinationInvert = byteMask(blending.destinationColor & Factor.One, blending.destinationAlpha & Factor.One);
}


@inline function weightedSum(source: v128, sourceFactor: v128, destination: v128, destinationFactor: v128): v128 {
  const sum = i16x8.add_sat_u(i16x8.mul(source, sourceFactor), i16x8.mul(destination, destinationFactor));
  return divideBy255(i16x8.min_u(sum, i16x8.splat(<i16>(255 * 255))));
}


@inline function blendByAlpha(source: v128, destination: v128): v128 {
  const alpha = v128.shuffle<u8>(source, source, 3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15);
  const ofSource = v128.xor(v128.and(alpha, factors.sourceMask), factors.sourceInvert),
    ofDestination = v128.xor(v128.and(alpha, factors.destinationMask), factors.destinationInvert);
  return joinBytes(
    weightedSum(evenBytes(source), evenBytes(ofSource), evenBytes(destination), evenBytes(ofDestination)),
    weightedSum(oddBytes(source), oddBytes(ofSource), oddBytes(destination), oddBytes(ofDestination)),
  );
}


@inline export function blended(mode: Blend, source: v128, destination: v128): v128 {
  if (mode == Blend.None) return source;
  if (mode == Blend.ByAlpha) return blendByAlpha(source, destination);
  // Each pixel's alpha in both halves of its lane.
  const odd = oddBytes(source),
    alpha = v128.shuffle<u16>(odd, odd, 1, 1, 3, 3, 5, 5, 7, 7);
  const rest = v128.xor(alpha, i16x8.splat(255));
  const destinationEven = i16x8.mul(evenBytes(destination), rest),
    destinationOdd = i16x8.mul(oddBytes(destination), rest);
  if (mode == Blend.Premultiplied) return i8x16.add_sat_u(source, joinQuotients(destinationEven, destinationOdd));

  // Alpha's own factor is one, so it enters the product as 255.
  const sourceEven = i16x8.mul(evenBytes(source), alpha),
    sourceOdd = i16x8.mul(v128.or(odd, i32x4.splat(0xff0000)), alpha);
  return joinQuotients(i16x8.add(sourceEven, destinationEven), i16x8.add(sourceOdd, destinationOdd));
}


@inline function mergeSample(mode: Blend, source: v128, at: usize, changing: v128): void {
  const destination = v128.load(at);
  v128.store(at, choose(changing, blended(mode, source, destination), destination));
}


@inline function mergeQuads(mode: Blend, colorMask: u32, samples: i32, buffer: usize, quad: Quad, end: Quad): void {
  const channels = i32x4.splat(colorMask);
  let fragment = fragments;
  do {
    const source = fragment.pixels,
      offset = <usize>quad.offset,
      coverage = <u32>quad.coverage;
    if (samples == 1 && (mode == Blend.Alpha || mode == Blend.Premultiplied) && colorMask == ~0) {
      // These leave the destination alone where the source is all zeros.
      v128.store(buffer + offset, blended(mode, v128.and(source, pixelMask(coverage)), v128.load(buffer + offset)));
    } else if (samples == 1) {
      mergeSample(
        mode,
        source,
        buffer + offset,
        colorMask == ~0 ? pixelMask(coverage) : v128.and(pixelMask(coverage), channels),
      );
    } else if (mode == Blend.None && colorMask == ~0) {
      overwriteSamples(buffer, offset, coverage, source);
    } else if (compressOrExpand(buffer, offset, 0, coverage, false)) {
      mergeSample(mode, source, buffer + offset, channels);
    } else {
      const later = laterSamples(buffer, offset, 0);
      mergeSample(mode, source, buffer + offset, v128.and(laneMask(coverage, 0), channels));
      mergeSample(mode, source, later, v128.and(laneMask(coverage, 1), channels));
      mergeSample(mode, source, later + 16, v128.and(laneMask(coverage, 2), channels));
      mergeSample(mode, source, later + 32, v128.and(laneMask(coverage, 3), channels));
    }
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}

/** Merges the `pixels` of the batch of fragments that was shaded for these quads. */
export function mergeBytes(draw: Draw, buffer: usize, first: Quad, end: Quad): void {
  const mode = draw.blend,
    mask = draw.colorMask,
    samples = frame.samples;
  if (mode == Blend.None && mask == ~0) {
    if (samples == 1) mergeQuads(Blend.None, ~0, 1, buffer, first, end);
    else mergeQuads(Blend.None, ~0, 4, buffer, first, end);
  } else if (mode == Blend.Alpha && mask == ~0 && samples == 1) {
    mergeQuads(Blend.Alpha, ~0, 1, buffer, first, end);
  } else if (mode == Blend.Premultiplied && mask == ~0) {
    if (samples == 1) mergeQuads(Blend.Premultiplied, ~0, 1, buffer, first, end);
    else mergeQuads(Blend.Premultiplied, ~0, 4, buffer, first, end);
  } else {
    if (mode == Blend.ByAlpha) setFactors(draw.blending);
    mergeQuads(mode, mask, samples, buffer, first, end);
  }
}
