// The directional albedo of sheen: how much of the light from all sides it sends to the eye, as a table for the core.
import { remembered } from '../../../common/memoize.js';
import type { Recorder } from '../../../device/commands/recorder.js';
import { TextureType } from '../../../device/generated/layout.js';
import type { TexelFormat } from '../../../device/images/format.js';
import { type TextureView, createTexture, sampleIn } from '../../../device/images/texture-view.js';
import { writeTexels } from '../../../device/images/transfers.js';
import type { Pass } from '../../../device/passes/pass.js';
import { cos } from '../../../common/trigonometry.js';

const R32F: TexelFormat = { kind: 'float', bits: [32, 0, 0, 0] };
const SIDE = 16;
/** The steps of the integral, away from the normal and half way round it. */
const RINGS = 48;
const SPOKES = 12;

const AZIMUTH_COSINES = /* @__PURE__ */ Array.from({ length: SPOKES }, (_, spoke) =>
  cos((Math.PI * (spoke + 0.5)) / SPOKES),
);

/** Each of its five terms, for the roughest cloth and for the smoothest. */
const SHADOWING_FIT = [
  [21.5473, 25.3245],
  [3.82987, 3.32435],
  [0.19823, 0.16801],
  [-1.9776, -1.27393],
  [-4.32054, -4.85967],
];

let table: Float32Array | undefined;
const textures = new WeakMap<Recorder, TextureView>();

/** By square roots, since `**` differs between engines. */
function power(base: number, exponent: number): number {
  let result = 1;
  for (let whole = Math.floor(exponent); whole > 0; whole--) result *= base;
  for (let fraction = exponent % 1, bit = 0; bit < 8; bit++, fraction %= 1) {
    base = Math.sqrt(base);
    if ((fraction *= 2) >= 1) result *= base;
  }
  return result;
}

/** Estevez and Kulla's fit of how much fibres hide, by the cosine of the angle that they are seen or lit from. */
function sheenShadowing(alpha: number): (cosine: number) => number {
  const smoothness = (1 - alpha) * (1 - alpha);
  const [a, b, c, d, e] = SHADOWING_FIT.map(([rough, smooth]) => rough + (smooth - rough) * smoothness);
  const fit = (x: number): number => a / (1 + b * power(x, c)) + d * x + e;
  const steps = Array.from({ length: RINGS + 2 }, (_, step) => {
    const cosine = Math.min(1, (step * step) / (RINGS * RINGS));
    const exponent = cosine < 0.5 ? fit(cosine) : 2 * fit(0.5) - fit(1 - cosine);
    return exponent < 0 ? 1 / power(Math.E, -exponent) : power(Math.E, exponent);
  });
  return (cosine) => {
    const at = Math.sqrt(cosine) * RINGS;
    const step = Math.floor(at);
    return steps[step] + (steps[step + 1] - steps[step]) * (at - step);
  };
}

/** Integrates the Charlie lobe over half vectors. */
function integrate(alpha: number, shadowing: (cosine: number) => number, nDotV: number): number {
  const [sine, fromEye] = [Math.sqrt(1 - nDotV * nDotV), shadowing(nDotV)];
  let sum = 0;
  for (let ring = 0; ring < RINGS; ring++) {
    const nDotH = (ring + 0.5) / RINGS;
    const halfSine = Math.sqrt(1 - nDotH * nDotH);
    const distribution = (2 + 1 / alpha) * power(halfSine, 1 / alpha);
    for (const azimuthCosine of AZIMUTH_COSINES) {
      const vDotH = nDotV * nDotH + sine * halfSine * azimuthCosine;
      const nDotL = 2 * vDotH * nDotH - nDotV;
      if (nDotL > 0) sum += (distribution * vDotH) / (nDotV * (1 + fromEye + shadowing(nDotL)));
    }
  }
  return Math.min(1, sum / (RINGS * SPOKES));
}

/** Columns go by roughness, and rows by the root of nDotV, which gives grazing angles more of them. */
function computeTable(): Float32Array {
  const values = new Float32Array(SIDE * SIDE);
  for (let column = 0; column < SIDE; column++) {
    const roughness = column / (SIDE - 1);
    const alpha = Math.max(0.005, roughness * roughness);
    const shadowing = sheenShadowing(alpha);
    for (let row = 0; row < SIDE; row++) {
      const nDotV = Math.max(0.001, (row * row) / ((SIDE - 1) * (SIDE - 1)));
      values[row * SIDE + column] = integrate(alpha, shadowing, nDotV);
    }
  }
  return values;
}

function uploadTable(recorder: Recorder): TextureView {
  const values = (table ??= computeTable());
  const size = { width: SIDE, height: SIDE };
  const view = createTexture(recorder, { type: TextureType.Flat, format: R32F, ...size, levelCount: 1 });
  writeTexels(view.images[0].plane(), { x: 0, y: 0, ...size }, ({ f32, origin, rowWords }) => {
    for (let y = 0; y < SIDE; y++) f32.set(values.subarray(y * SIDE, (y + 1) * SIDE), origin + y * rowWords);
  });
  return view;
}

/** Returns the `Texture` record. */
export const storeSheenAlbedo = (pass: Pass): number =>
  sampleIn(pass, remembered(textures, pass.recorder, uploadTable));
