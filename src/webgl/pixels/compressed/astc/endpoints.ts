// ASTC's colour endpoint modes, for the LDR profile.

/** Stands for a block, or a partition, that is not valid. */
export const ERROR_COLOR = [255, 0, 255, 255];

export const valueCountOf = (mode: number): number => 2 * (mode >> 2) + 2;

type Color = [number, number, number, number];

/** Blue contraction: near grey, red and green are stored twice as far from blue, which gains a bit. */
const contracted = ([red, green, blue, alpha]: Color): Color => [(red + blue) >> 1, (green + blue) >> 1, blue, alpha];

/** The order of the ends tells whether they were contracted. */
function inOrder(first: Color, second: Color): number[] {
  const isSwapped = second[0] + second[1] + second[2] < first[0] + first[1] + first[2];
  return isSwapped ? contracted(second).concat(contracted(first)) : first.concat(second);
}

/** Turns each base and offset into two ends. The offset is signed, and holds the base's highest bit. */
function addOffsets(values: Int32Array, from: number, count: number): void {
  for (let at = from; at < from + count; at += 2) {
    values[at] = (values[at] >> 1) | (values[at + 1] & 0x80);
    values[at + 1] = values[at] + ((values[at + 1] << 25) >> 26);
  }
}

const OFFSET_MODES = [5, 9, 13];

/** RGBA of a partition's two ends, from the values that start at `from`. They may lie outside 0 to 255. */
export function endpointsOf(mode: number, values: Int32Array, from: number): number[] {
  if (OFFSET_MODES.includes(mode)) addOffsets(values, from, valueCountOf(mode));
  const a = values[from];
  const b = values[from + 1];
  const c = values[from + 2];
  const d = values[from + 3];
  const e = values[from + 4];
  const f = values[from + 5];
  switch (mode) {
    case 0:
      return [a, a, a, 255, b, b, b, 255];
    case 1: {
      const first = (a >> 2) | (b & 0xc0);
      const second = first + (b & 0x3f);
      return [first, first, first, 255, second, second, second, 255];
    }
    case 4:
    case 5:
      return [a, a, a, c, b, b, b, d];
    case 6:
      return [(a * d) >> 8, (b * d) >> 8, (c * d) >> 8, 255, a, b, c, 255];
    case 10:
      return [(a * d) >> 8, (b * d) >> 8, (c * d) >> 8, e, a, b, c, f];
    case 8:
    case 9:
      return inOrder([a, c, e, 255], [b, d, f, 255]);
    case 12:
    case 13:
      return inOrder([a, c, e, values[from + 6]], [b, d, f, values[from + 7]]);
    default:
      // The rest are HDR modes.
      return ERROR_COLOR.concat(ERROR_COLOR);
  }
}
