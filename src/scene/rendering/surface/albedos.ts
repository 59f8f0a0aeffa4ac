// How much of the light from all sides each lobe sends to the eye: the table behind the core's `Lobes.albedos`.
import { remembered } from '../../../common/memoize.js';
import type { Recorder } from '../../../device/commands/recorder.js';
import { TextureType } from '../../../device/generated/layout.js';
import { RGBA32F } from '../../../device/images/format.js';
import { type TextureView, createTexture, sampleIn } from '../../../device/images/texture-view.js';
import { writeTexels } from '../../../device/images/transfers.js';
import type { Pass } from '../../../device/passes/pass.js';
import { cos } from '../../../common/trigonometry.js';

const SIDE = 16;
/** The steps of each sum, away from the normal and half way round it. */
const RINGS = 48;
const SPOKES = 12;

const TURNS = /* @__PURE__ */ Array.from({ length: SPOKES }, (_, spoke) => cos((Math.PI * (spoke + 0.5)) / SPOKES));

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

/** The mean of `lobe` over halfway directions, whose cosine `ring` gives for a share from 0 to 1. */
function average(
  facing: number,
  ring: (share: number) => number,
  lobe: (half: number, toEye: number, lit: number) => number,
): number {
  const aside = Math.sqrt(1 - facing * facing);
  let sum = 0;
  for (let i = 0; i < RINGS; i++) {
    const half = ring((i + 0.5) / RINGS);
    for (const turn of TURNS) {
      const toEye = facing * half + aside * Math.sqrt(1 - half * half) * turn;
      const lit = 2 * toEye * half - facing;
      if (lit > 0) sum += lobe(half, toEye, lit);
    }
  }
  return sum / (RINGS * SPOKES);
}

/** The shares of F0 and of F90. Directions are drawn by GGX's own distribution, which then drops out. */
function glossAlbedos(roughness: number, facing: number): number[] {
  const alphaSquared = roughness * roughness * roughness * roughness;
  const slanted = (cosine: number): number => Math.sqrt(cosine * cosine * (1 - alphaSquared) + alphaSquared);
  const ring = (share: number): number => Math.sqrt((1 - share) / (1 + (alphaSquared - 1) * share));
  return [false, true].map((isEdgeOn) =>
    average(facing, ring, (half, toEye, lit) => {
      const rest = 1 - toEye;
      const grazing = rest * rest * rest * rest * rest;
      const seen = (2 * lit * toEye) / (half * (lit * slanted(facing) + facing * slanted(lit)));
      return seen * (isEdgeOn ? grazing : 1 - grazing);
    }),
  );
}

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

function sheenAlbedo(alpha: number, hidden: (cosine: number) => number, facing: number): number {
  const hiddenFromEye = hidden(facing);
  let [known, spread] = [NaN, 0];
  const albedo = average(
    facing,
    (share) => share,
    (half, toEye, lit) => {
      if (half !== known) [known, spread] = [half, (2 + 1 / alpha) * power(Math.sqrt(1 - half * half), 1 / alpha)];
      return (spread * toEye) / (facing * (1 + hiddenFromEye + hidden(lit)));
    },
  );
  return Math.min(1, albedo);
}

/** Columns go by roughness, and rows by the root of the view's cosine, which gives grazing angles more of them. */
function computeTable(): Float32Array {
  const values = new Float32Array(SIDE * SIDE * 4);
  for (let column = 0; column < SIDE; column++) {
    const roughness = column / (SIDE - 1);
    const alpha = Math.max(0.005, roughness * roughness);
    const hidden = sheenShadowing(alpha);
    for (let row = 0; row < SIDE; row++) {
      const facing = Math.max(0.001, (row * row) / ((SIDE - 1) * (SIDE - 1)));
      values.set([...glossAlbedos(roughness, facing), sheenAlbedo(alpha, hidden, facing)], (row * SIDE + column) * 4);
    }
  }
  return values;
}

function createAlbedos(recorder: Recorder): TextureView {
  const values = (table ??= computeTable());
  const size = { width: SIDE, height: SIDE };
  const view = createTexture(recorder, { type: TextureType.Flat, format: RGBA32F, ...size, levelCount: 1 });
  writeTexels(view.images[0].plane(), { x: 0, y: 0, ...size }, ({ f32, origin, rowWords }) => {
    for (let y = 0; y < SIDE; y++) f32.set(values.subarray(y * SIDE * 4, (y + 1) * SIDE * 4), origin + y * rowWords);
  });
  return view;
}

/** Returns the `Texture` record. */
export const storeAlbedos = (pass: Pass): number => sampleIn(pass, remembered(textures, pass.recorder, createAlbedos));
