// Every blend factor and equation, in floats.
import { Blending, Encoding, Equation, Factor, Format } from '../../layout';
import {
  Vec4,
  add,
  atLeast,
  atMost,
  mul,
  recordAt,
  saturate,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
  sub,
} from '../../simd';
import { reserve, reserveRecord } from '../../workspace';
import { loadQuad } from '../buffers/quads';

/** A `Vec4` for each even `Factor`. */
const operands = reserve((Factor.SourceAlphaSaturate / 2 + 1) * offsetof<Vec4>());
const result = reserveRecord<Vec4>();


@inline function operand(factor: Factor): Vec4 {
  return recordAt<Vec4>(operands, factor >> 1);
}


@inline function setAll(factor: Factor, value: v128): void {
  operand(factor).set(value, value, value, value);
}

/** For a format that holds only 0..1, all that is blended is clamped to that. */
@inline function isClamped(format: Format): bool {
  return format.encoding <= Encoding.Srgb;
}

/** Comes before `blendQuad`. */
export function setBlending(blending: Blending, format: Format): void {
  const constant = isClamped(format) ? saturate(blending.constant) : blending.constant;
  setAll(Factor.Zero, splat(0));
  operand(Factor.ConstantColor).set(splatX(constant), splatY(constant), splatZ(constant), splatW(constant));
  setAll(Factor.ConstantAlpha, splatW(constant));
}


@inline function weighted(value: v128, factor: Factor, channel: usize): v128 {
  const share = v128.load(changetype<usize>(operand(factor)) + channel * 16);
  return mul(value, factor & 1 ? sub(splat(1), share) : share);
}


@inline function blendChannel(equation: Equation, ofSource: Factor, ofDestination: Factor, channel: usize): v128 {
  const source = v128.load(changetype<usize>(operand(Factor.SourceColor)) + channel * 16),
    destination = v128.load(changetype<usize>(operand(Factor.DestinationColor)) + channel * 16);
  if (equation == Equation.Min) return atMost(destination, source);
  if (equation == Equation.Max) return atLeast(destination, source);
  const first = weighted(source, ofSource, channel),
    second = weighted(destination, ofDestination, channel);
  if (equation == Equation.Add) return add(first, second);
  return equation == Equation.Subtract ? sub(first, second) : sub(second, first);
}

/** Blends `color` with the quad at `at`. The result holds until the next call. */
export function blendQuad(blending: Blending, format: Format, color: Vec4, at: usize): Vec4 {
  const source = operand(Factor.SourceColor),
    destination = operand(Factor.DestinationColor);
  if (isClamped(format)) source.set(saturate(color.x), saturate(color.y), saturate(color.z), saturate(color.w));
  else source.set(color.x, color.y, color.z, color.w);
  loadQuad(format, format.storage, at, destination);
  setAll(Factor.SourceAlpha, source.w);
  setAll(Factor.DestinationAlpha, destination.w);
  const saturated = atMost(source.w, sub(splat(1), destination.w));
  operand(Factor.SourceAlphaSaturate).set(saturated, saturated, saturated, splat(1));

  const equation = blending.colorEquation,
    ofSource = blending.sourceColor,
    ofDestination = blending.destinationColor;
  result.x = blendChannel(equation, ofSource, ofDestination, 0);
  result.y = blendChannel(equation, ofSource, ofDestination, 1);
  result.z = blendChannel(equation, ofSource, ofDestination, 2);
  result.w = blendChannel(blending.alphaEquation, blending.sourceAlpha, blending.destinationAlpha, 3);
  return result;
}
