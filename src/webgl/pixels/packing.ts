// How a pixel lies in an application's memory: GL's `format` and `type` together.
import { GL } from '../api/constants.js';
import { invalidEnum } from '../api/errors.js';
import type { Context } from '../context/context.js';
import {
  ALWAYS,
  DEPTH_TEXTURES,
  type Layout,
  type Requirement,
  WEBGL_2,
  either,
  extension,
  findLayout,
} from '../formats/format.js';
import { HALF_FLOAT_OES } from '../formats/table.js';
import { type Coding, FLOAT_BITS, PLAIN, smallFloat, snorm, unorm } from './codings.js';

export type Elements = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array;

interface ElementsClass {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Elements;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

export interface PixelType {
  readonly name: number;
  readonly Elements: ElementsClass;
  /** Of a channel with this many bits, unless the layout is of integers. */
  readonly coding: (bits: number) => Coding;
  /** If one element holds a whole pixel: the lowest bit and the size of each of its fields. */
  readonly fields?: readonly (readonly [shift: number, bits: number])[];
  readonly exists: Requirement;
}

/** Where one channel is among the elements of a pixel. */
interface Field {
  readonly channel: number;
  readonly element: number;
  readonly shift: number;
  /** 0 if it is the whole element. */
  readonly mask: number;
  readonly coding: Coding;
}

export interface Packing {
  readonly layout: Layout;
  readonly type: PixelType;
  readonly fields: readonly Field[];
  readonly pixelElements: number;
  readonly pixelBytes: number;
}

const plain = () => PLAIN;

// prettier-ignore
const TYPES = new Map(([
  [GL.UNSIGNED_BYTE, Uint8Array, unorm, ALWAYS],
  [GL.BYTE, Int8Array, snorm, WEBGL_2],
  [GL.UNSIGNED_SHORT, Uint16Array, unorm, DEPTH_TEXTURES],
  [GL.SHORT, Int16Array, snorm, WEBGL_2],
  [GL.UNSIGNED_INT, Uint32Array, unorm, DEPTH_TEXTURES],
  [GL.INT, Int32Array, snorm, WEBGL_2],
  [GL.HALF_FLOAT, Uint16Array, smallFloat, WEBGL_2],
  [HALF_FLOAT_OES, Uint16Array, smallFloat, extension('OES_texture_half_float')],
  [GL.FLOAT, Float32Array, plain, either(WEBGL_2, extension('OES_texture_float'))],
  [GL.UNSIGNED_SHORT_5_6_5, Uint16Array, unorm, ALWAYS, [[11, 5], [5, 6], [0, 5]]],
  [GL.UNSIGNED_SHORT_4_4_4_4, Uint16Array, unorm, ALWAYS, [[12, 4], [8, 4], [4, 4], [0, 4]]],
  [GL.UNSIGNED_SHORT_5_5_5_1, Uint16Array, unorm, ALWAYS, [[11, 5], [6, 5], [1, 5], [0, 1]]],
  [GL.UNSIGNED_INT_2_10_10_10_REV, Uint32Array, unorm, WEBGL_2, [[0, 10], [10, 10], [20, 10], [30, 2]]],
  [GL.UNSIGNED_INT_10F_11F_11F_REV, Uint32Array, smallFloat, WEBGL_2, [[0, 11], [11, 11], [22, 10]]],
  [GL.UNSIGNED_INT_5_9_9_9_REV, Uint32Array, plain, WEBGL_2, [[0, 9], [9, 9], [18, 9], [27, 5]]],
  [GL.UNSIGNED_INT_24_8, Uint32Array, (bits) => (bits === 24 ? unorm(24) : PLAIN), DEPTH_TEXTURES, [[8, 24], [0, 8]]],
  [GL.FLOAT_32_UNSIGNED_INT_24_8_REV, Uint32Array, plain, WEBGL_2],
] satisfies [number, ElementsClass, PixelType['coding'], Requirement, PixelType['fields']?][]).map(
  ([name, Elements, coding, exists, fields]): [number, PixelType] => [name, { name, Elements, coding, exists, fields }],
));

export function findType(name: number): PixelType | undefined {
  return TYPES.get(name);
}

function fieldsOf(layout: Layout, type: PixelType): Field[] {
  const codingOf = layout.isInteger ? plain : type.coding;
  if (type.name === GL.FLOAT_32_UNSIGNED_INT_24_8_REV) {
    return [
      { channel: 0, element: 0, shift: 0, mask: 0, coding: FLOAT_BITS },
      { channel: 1, element: 1, shift: 0, mask: 255, coding: PLAIN },
    ];
  }
  if (type.fields) {
    return type.fields.map(([shift, bits], channel) => {
      return { channel, element: 0, shift, mask: (1 << bits) - 1, coding: codingOf(bits) };
    });
  }
  const coding = codingOf(8 * type.Elements.BYTES_PER_ELEMENT);
  return layout.channels.map((channel, element) => ({ channel, element, shift: 0, mask: 0, coding }));
}

export function packingOf(layout: Layout, type: PixelType): Packing {
  const fields = fieldsOf(layout, type);
  const pixelElements = fields[fields.length - 1].element + 1;
  return { layout, type, fields, pixelElements, pixelBytes: pixelElements * type.Elements.BYTES_PER_ELEMENT };
}

/** Checks that the context knows both names. Whether they go together is for an internal format to say. */
export function checkPacking(context: Context, layoutName: number, typeName: number): Packing {
  const layout = findLayout(layoutName);
  const type = findType(typeName);
  if (!layout?.exists(context)) invalidEnum('unknown format');
  if (!type?.exists(context)) invalidEnum('unknown type');
  return packingOf(layout, type);
}
