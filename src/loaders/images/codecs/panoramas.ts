// OpenEXR and Radiance HDR, through the decoders of three.js.
import { mat3, vec3 } from 'gl-matrix';
import { EXRLoader, FloatType, HDRLoader } from '../../generated/panoramas.js';

type Chromaticities = Record<`${'red' | 'green' | 'blue' | 'white'}${'X' | 'Y'}`, number>;

interface Exr {
  data: Float32Array;
  width: number;
  header: { chromaticities?: Chromaticities };
}

// prettier-ignore
const REC_709: Chromaticities = {
  redX: 0.64, redY: 0.33, greenX: 0.3, greenY: 0.6, blueX: 0.15, blueY: 0.06, whiteX: 0.3127, whiteY: 0.329,
};

const toXyz = (x: number, y: number): [number, number, number] => [x, y, 1 - x - y];

/** Each primary is scaled so that the three add up to Rec. 709's white. */
function rgbToXyz({ redX, redY, greenX, greenY, blueX, blueY }: Chromaticities): mat3 {
  const primaries = [...toXyz(redX, redY), ...toXyz(greenX, greenY), ...toXyz(blueX, blueY)];
  const inverse = mat3.invert([], primaries);
  if (!inverse) throw new Error('its primaries lie on a line');
  const scales = vec3.transformMat3([], toXyz(REC_709.whiteX, REC_709.whiteY), inverse);
  return primaries.map((value, i) => value * scales[Math.floor(i / 3)]);
}

function convertPrimaries(rgba: Float32Array, from: Chromaticities): void {
  const names = Object.keys(REC_709) as (keyof Chromaticities)[];
  if (names.every((name) => Math.abs(from[name] - REC_709[name]) < 1e-3)) return;
  const matrix = mat3.multiply([], mat3.invert([], rgbToXyz(REC_709))!, rgbToXyz(from));
  const color = vec3.create();
  for (let at = 0; at < rgba.length; at += 4)
    rgba.set(vec3.transformMat3(color, vec3.set(color, rgba[at], rgba[at + 1], rgba[at + 2]), matrix), at);
}

function flipRows(rgba: Float32Array, rowLength: number): void {
  for (let top = 0, bottom = rgba.length - rowLength; top < bottom; top += rowLength, bottom -= rowLength) {
    const row = rgba.slice(top, top + rowLength);
    rgba.copyWithin(top, bottom, bottom + rowLength).set(row, bottom);
  }
}

/** Radiance's exponent of 0 stands for black, and is decoded as less than this. */
const LEAST_LIGHT = 2 ** -126;

/** Packs rgba into rgb where it lies, since a panorama may take gigabytes. No light is negative or infinite. */
function dropAlpha(rgba: Float32Array): Float32Array {
  let to = 0;
  for (let from = 0; from < rgba.length; from++)
    if (from % 4 < 3) rgba[to++] = rgba[from] >= LEAST_LIGHT && rgba[from] < Infinity ? rgba[from] : 0;
  return rgba.subarray(0, to);
}

const bufferOf = (bytes: Uint8Array): ArrayBuffer =>
  (bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;

export function readExrRgb(bytes: Uint8Array): Float32Array {
  const { data: rgba, width, header } = new EXRLoader().setDataType(FloatType).parse(bufferOf(bytes)) as Exr;
  flipRows(rgba, 4 * width);
  if (header.chromaticities) convertPrimaries(rgba, header.chromaticities);
  return dropAlpha(rgba);
}

export const readRadianceRgb = (bytes: Uint8Array): Float32Array =>
  dropAlpha(new HDRLoader().setDataType(FloatType).parse(bufferOf(bytes)).data as Float32Array);
