import type { Steps } from '../../common/pace.js';
import { srgbToLinear } from '../../common/srgb.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import { inChunks } from '../steps.js';
import type { ReadContext } from '../types.js';
import type { Solid } from './ascii.js';

const HEADER = 80;
const FIRST_FACET = 84;
const FACET = 50;
const [CORNERS_AT, ATTRIBUTE_AT] = [12, 48];
const FLAG = 0x8000;
const UNCOLORED = [0.7, 0.7, 0.7].map(srgbToLinear);
const LEVELS = Array.from({ length: 32 }, (_, level) => srgbToLinear(level / 31));

/** MeshLab imitates a Materialise header, with three bytes of grey where there should be four. */
const MESHLAB = /^COLOR=\x7f{3}[^]? ?MATERIAL=/;

/**
 * Facet colours have five bits a channel. Materialise files say "COLOR=" in the header, put red lowest and set the flag
 * for the header's colour; VisCAM and SolidView put blue lowest and set the flag for a facet's own. MeshLab has the
 * header and the order of the first, and the flag of the second.
 */
function* readColors(bytes: Uint8Array, view: DataView, count: number, arena: Arena): Steps<Float32Array | undefined> {
  const header = String.fromCharCode(...bytes.subarray(0, HEADER - 4));
  const tag = header.indexOf('COLOR=');
  const isRedLowest = tag >= 0;
  const attributeOf = (facet: number): number => view.getUint16(FIRST_FACET + facet * FACET + ATTRIBUTE_AT, true);
  let [usedBits, commonBits] = [0, 0xffff];
  yield* inChunks(count, (start, end) => {
    for (let facet = start; facet < end; facet++) {
      usedBits |= attributeOf(facet);
      commonBits &= attributeOf(facet);
    }
  });
  if (!isRedLowest && usedBits < FLAG) return undefined;
  // Colours that differ are meant to be seen, whatever the header.
  const flagMeansOwn = !isRedLowest || (commonBits >= FLAG && (usedBits !== commonBits || MESHLAB.test(header)));

  const shared = isRedLowest ? Array.from(bytes.subarray(tag + 6, tag + 9), (it) => srgbToLinear(it / 255)) : UNCOLORED;
  const colors = arena.create(Float32Array, count * 12);
  yield* inChunks(count, (start, end) => {
    colors.fill(1, start * 12, end * 12);
    for (let facet = start; facet < end; facet++) {
      const attribute = attributeOf(facet);
      const hasOwn = usedBits !== 0 && attribute >= FLAG === flagMeansOwn;
      for (let channel = 0; channel < 3; channel++) {
        const value = hasOwn
          ? LEVELS[(attribute >> (5 * (isRedLowest ? channel : 2 - channel))) & 31]
          : shared[channel];
        for (let corner = 0; corner < 3; corner++) colors[facet * 12 + corner * 4 + channel] = value;
      }
    }
  });
  return colors;
}

export function* readBinaryStl(bytes: Uint8Array, context: ReadContext, arena: Arena): Steps<Solid> {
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

  const positions = arena.create(Float32Array, checkLimit('vertices', count * 3) * 3);
  yield* inChunks(count, (start, end) => {
    for (let facet = start; facet < end; facet++) {
      const at = FIRST_FACET + facet * FACET + CORNERS_AT;
      for (let i = 0; i < 9; i++) positions[facet * 9 + i] = view.getFloat32(at + i * 4, true);
    }
  });
  return { geometry: { mode: 'triangles', positions, colors: yield* readColors(bytes, view, count, arena) } };
}
