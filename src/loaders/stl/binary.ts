import { checkLimit } from '../file-limits.js';
import { srgbToLinear } from '../../srgb.js';
import type { ReadContext } from '../types.js';
import type { Solid } from './ascii.js';

const HEADER = 80;
const FIRST_FACET = 84;
const FACET = 50;
const [CORNERS_AT, ATTRIBUTE_AT] = [12, 48];
const FLAG = 0x8000;
const UNCOLORED = [0.7, 0.7, 0.7].map(srgbToLinear);
const LEVELS = Array.from({ length: 32 }, (_, level) => srgbToLinear(level / 31));

/**
 * Facet colours have five bits a channel. Materialise files say "COLOR=" in the header, put red lowest and set the flag
 * for the header's colour; VisCAM and SolidView put blue lowest and set the flag for a facet's own.
 */
function readColors(bytes: Uint8Array, view: DataView, count: number): Float32Array | undefined {
  const tag = String.fromCharCode(...bytes.subarray(0, HEADER - 4)).indexOf('COLOR=');
  const isMaterialise = tag >= 0;
  const attributeOf = (facet: number): number => view.getUint16(FIRST_FACET + facet * FACET + ATTRIBUTE_AT, true);
  let usedBits = 0;
  for (let facet = 0; facet < count; facet++) usedBits |= attributeOf(facet);
  if (!isMaterialise && (usedBits & FLAG) === 0) return undefined;

  const shared = isMaterialise
    ? Array.from(bytes.subarray(tag + 6, tag + 9), (it) => srgbToLinear(it / 255))
    : UNCOLORED;
  const colors = new Float32Array(count * 12).fill(1);
  for (let facet = 0; facet < count; facet++) {
    const attribute = attributeOf(facet);
    const hasOwn = usedBits !== 0 && attribute < FLAG === isMaterialise;
    for (let channel = 0; channel < 3; channel++) {
      const value = hasOwn
        ? LEVELS[(attribute >> (5 * (isMaterialise ? channel : 2 - channel))) & 31]
        : shared[channel];
      for (let corner = 0; corner < 3; corner++) colors[facet * 12 + corner * 4 + channel] = value;
    }
  }
  return colors;
}

export function readBinaryStl(bytes: Uint8Array, context: ReadContext): Solid {
  if (bytes.length < FIRST_FACET)
    throw new Error(`the file is truncated, or not STL: it has only ${bytes.length} bytes`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const room = (bytes.length - FIRST_FACET) / FACET;
  // Programs that write a stream leave the count at zero.
  const count = view.getUint32(HEADER, true) || (Number.isInteger(room) ? room : 0);
  if (count > room) {
    const sizes = `its header claims ${count} triangles, but it has room for ${Math.floor(room)}`;
    throw new Error(`the file is truncated, or not STL: ${sizes}`);
  }
  if (room - count >= 1) context.warn(`the bytes after the ${count} triangles that the header counts were left out`);

  const positions = new Float32Array(checkLimit('vertices', count * 3) * 3);
  for (let facet = 0; facet < count; facet++) {
    const start = FIRST_FACET + facet * FACET + CORNERS_AT;
    for (let i = 0; i < 9; i++) positions[facet * 9 + i] = view.getFloat32(start + i * 4, true);
  }
  return { geometry: { mode: 'triangles', positions, colors: readColors(bytes, view, count) } };
}
