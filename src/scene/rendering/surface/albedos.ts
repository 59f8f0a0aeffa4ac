// How much of the light from all sides each lobe sends to the eye: the table behind the core's `Lobes.albedos`.
import type { Device } from '../../../device/device.js';
import { TextureType } from '../../../device/generated/layout.js';
import { createFloatTexture } from '../../../device/images/float-texture.js';
import type { Rows } from '../../../device/images/rows.js';
import type { DrawList } from '../../../device/passes/draw-list.js';
import { cos } from '../../../trigonometry.js';

const SIDE = 16;
/** The steps of each sum, away from the normal and half way round it. */
const RINGS = 48;
const SPOKES = 12;

const TURNS = /* @__PURE__ */ Array.from({ length: SPOKES }, (_, spoke) => cos((Math.PI * (spoke + 0.5)) / SPOKES));

let table: Float32Array | undefined;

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

function sheenAlbedo(roughness: number, facing: number): number {
  const exponent = 1 / Math.max(0.005, roughness * roughness);
  let [known, spread] = [NaN, 0];
  const albedo = average(
    facing,
    (share) => share,
    (half, toEye, lit) => {
      if (half !== known) [known, spread] = [half, (2 + exponent) * power(Math.sqrt(1 - half * half), exponent)];
      return spread * Math.min(1, 0.25 / (lit + facing - lit * facing)) * lit * 4 * toEye;
    },
  );
  return Math.min(1, albedo);
}

/** Columns go by roughness, and rows by the root of the view's cosine, which gives grazing angles more of them. */
function computeTable(): Float32Array {
  const values = new Float32Array(SIDE * SIDE * 4);
  for (let at = 0; at < SIDE * SIDE; at++) {
    const [roughness, root] = [at % SIDE, Math.floor(at / SIDE)].map((step) => step / (SIDE - 1));
    const facing = Math.max(0.001, root * root);
    values.set([...glossAlbedos(roughness, facing), sheenAlbedo(roughness, facing)], at * 4);
  }
  return values;
}

/** Returns the `Texture` record, which lasts as long as the list. */
export function storeAlbedos(device: Device, list: DrawList): number {
  const values = (table ??= computeTable());
  return list.storeOnce(values, () => {
    const shape = { type: TextureType.Flat, width: SIDE, height: SIDE, levelCount: 1 } as const;
    const { record, base } = createFloatTexture(device, (bytes) => list.reserve(bytes), shape);
    const { origin, rowBytes } = base.layout.rows as Rows;
    for (let y = 0; y < SIDE; y++)
      device.heap.setFloats(base.address + origin + y * rowBytes, values.subarray(y * SIDE * 4, (y + 1) * SIDE * 4));
    device.core.fillBorders(record, 0);
    return record;
  });
}
