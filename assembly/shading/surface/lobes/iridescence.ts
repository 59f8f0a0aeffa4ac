// KHR_materials_iridescence: waves that a thin film mirrors at its top and at its bottom interfere. It follows Belcour
// and Barla, who sum them against the Fourier transforms of the eye's three responses.
import { PI, cosine, exp2 } from '../../../approximate';
import { Lobes } from '../../../layout';
import {
  Attribute,
  Vec4,
  add,
  atLeast,
  atMost,
  div,
  dot3,
  madd,
  mix,
  mul,
  saturate,
  signOf,
  splat,
  sub,
} from '../../../simd';
import { f0Between, schlick, schlickWeight } from '../brdf';
import { readFactor } from '../maps';
import { ShadingPoint, pointAt } from '../point';

/** Those transforms as four Gaussians, the last a second lobe of X: height, frequency and variance, for nanometres. */
const RESPONSES = memory.data<f32>([
  0.8466, 1.681e-3, 4.3278e-9, 1.0002, 1.7953e-3, 9.3046e-9, 1.0011, 2.2084e-3, 6.6121e-9, 0.1539, 2.2399e-3, 4.5282e-9,
]);
/** Rows of the matrix from XYZ to linear sRGB. */
const TO_RGB = memory.data<f32>([
  3.2404542, -1.5371385, -0.4985314, -0.969266, 1.8760108, 0.041556, 0.0556434, -0.2040259, 1.0572252,
]);
const LOG2_E: f32 = 1.44269504;

export function addFilm(lobes: Lobes, count: i32): void {
  readFactor(lobes.iridescence, lobes.iridescenceMap, 0, pointAt(0).layer, 0, count);
  readFactor(1, lobes.iridescenceThicknessMap, 1, pointAt(0).layer, 1, count);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const thickness = mix(splat(lobes.thinnestFilm), splat(lobes.thickestFilm), point.layer.y),
      metallic = point.finish.metallic;
    const share = v128.and(point.layer.x, f32x4.gt(thickness, splat(0)));
    if (v128.any_true(f32x4.lt(metallic, splat(1))))
      coverWithFilm(point, point.dielectricF0, lobes.iridescenceIor, thickness, share);
    if (v128.any_true(metallic)) coverWithFilm(point, point.metalF0, lobes.iridescenceIor, thickness, share);
  }
}

/** Each response to light whose paths differ by `path` nanometres, and to light that has gone round twice. */
@inline function findResponses(path: v128, once: Vec4, twice: Vec4): void {
  const phase = mul(path, splat(2 * PI));
  for (let lobe: usize = 0; lobe < 4; lobe++) {
    const response = RESPONSES + lobe * 12;
    const fading = exp2(mul(mul(phase, phase), splat(-LOG2_E * load<f32>(response, 8)))),
      wave = cosine(mul(phase, splat(load<f32>(response, 4))));
    const height = mul(fading, splat(load<f32>(response)));
    once.setChannel(lobe, mul(wave, height));
    twice.setChannel(lobe, mul(madd(add(wave, wave), wave, splat(-1)), mul(height, mul(fading, mul(fading, fading)))));
  }
}


@inline function channelOf(responses: Vec4, index: usize): v128 {
  const row = changetype<Attribute>(TO_RGB + index * 12);
  return dot3(add(responses.x, responses.w), responses.y, responses.z, row.x, row.y, row.z);
}

/** Moves `f0` towards the value with which Schlick's curve gives what the film mirrors towards the eye. */
function coverWithFilm(point: ShadingPoint, f0: Vec4, filmIor: f32, thickness: v128, share: v128): void {
  const one = splat(1),
    ior = splat(filmIor),
    nDotV = atMost(one, point.nDotV);
  const inside = f32x4.sqrt(sub(one, div(sub(one, mul(nDotV, nDotV)), mul(ior, ior))));
  const weight = atMost(splat(0.9999), schlickWeight(nDotV));
  const top = schlick(f0Between(ior, one), one, weight),
    passing = sub(one, top);
  findResponses(mul(mul(add(ior, ior), thickness), inside), point.spare, point.toLight);

  for (let index: usize = 0; index < 3; index++) {
    const root = f32x4.sqrt(atMost(splat(0.9999), f0.channel(index))),
      baseIor = div(add(one, root), sub(one, root));
    const bottom = schlick(f0Between(baseIor, ior), one, schlickWeight(inside));
    // A wave turns by half a period where it is mirrored by a denser medium.
    const flip = signOf(f32x4.ge(baseIor, ior));
    const roundTrip = atMost(splat(0.9999), atLeast(splat(1e-5), mul(top, bottom))),
      amplitude = f32x4.sqrt(roundTrip);
    const deep = div(mul(mul(passing, passing), bottom), sub(one, roundTrip));
    const once = v128.xor(channelOf(point.spare, index), flip),
      twice = channelOf(point.toLight, index);
    const waves = mul(mul(sub(deep, passing), add(amplitude, amplitude)), madd(twice, amplitude, once));
    const reflection = add(add(top, deep), waves);
    const fitted = saturate(div(sub(reflection, weight), sub(one, weight)));
    f0.setChannel(index, mix(f0.channel(index), fitted, share));
  }
}
