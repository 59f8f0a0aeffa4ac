// ETC2's colour blocks, appendix C.1 of OpenGL ES 3.0. The first word gives colours, and the second picks among them.

/** The small and the large step of brightness in each table. */
const BRIGHTNESS = [2, 8, 5, 17, 9, 29, 13, 42, 18, 60, 24, 80, 33, 106, 47, 183];
const DISTANCES = [3, 6, 11, 16, 23, 32, 41, 64];

/** Four colours for each half of a block. Storing clamps them. */
const palette = new Uint8ClampedArray(32);

function bits(word: number, lowest: number, count: number): number {
  return (word >>> lowest) & ((1 << count) - 1);
}

function widen(value: number, count: number): number {
  return (value << (8 - count)) | (value >> (2 * count - 8));
}

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/** `color` has four bits for each of red, green and blue. */
function setPaint(entry: number, color: number, offset: number): void {
  for (let channel = 0; channel < 3; channel++) {
    palette[4 * entry + channel] = widen(bits(color, 8 - 4 * channel, 4), 4) + offset;
  }
}

/** Five bits of a channel, plus a signed difference of three. A sum that does not fit selects another mode. */
function secondBase(high: number, channel: number): number {
  return bits(high, 27 - 8 * channel, 5) + ((bits(high, 24 - 8 * channel, 3) << 29) >> 29);
}

function overflows(high: number, channel: number): boolean {
  return secondBase(high, channel) >>> 5 !== 0;
}

/** The individual and differential modes: each half has a base colour in four steps of brightness. */
function paintHalves(high: number, isDifferential: boolean, isOpaque: boolean): void {
  for (let half = 0; half < 2; half++) {
    const table = 2 * bits(high, 5 - 3 * half, 3);
    const small = isOpaque ? BRIGHTNESS[table] : 0;
    const large = BRIGHTNESS[table + 1];
    for (let channel = 0; channel < 3; channel++) {
      const base = isDifferential
        ? widen(half ? secondBase(high, channel) : bits(high, 27 - 8 * channel, 5), 5)
        : widen(bits(high, 28 - 8 * channel - 4 * half, 4), 4);
      const entry = 16 * half + channel;
      palette[entry] = base + small;
      palette[entry + 4] = base + large;
      palette[entry + 8] = base - small;
      palette[entry + 12] = base - large;
    }
  }
}

/** The T mode: one colour alone, and another in three steps. */
function paintT(high: number): void {
  const first = (bits(high, 27, 2) << 10) | bits(high, 16, 10);
  const second = bits(high, 4, 12);
  const distance = DISTANCES[(bits(high, 2, 2) << 1) | (high & 1)];
  setPaint(0, first, 0);
  setPaint(1, second, distance);
  setPaint(2, second, 0);
  setPaint(3, second, -distance);
  palette.copyWithin(16, 0, 16);
}

/** The H mode: two colours, each in two steps. Their order gives the distance's last bit. */
function paintH(high: number): void {
  const first = (bits(high, 24, 7) << 5) | (bits(high, 19, 2) << 3) | bits(high, 15, 3);
  const second = bits(high, 3, 12);
  const distance = DISTANCES[(high & 4) | ((high & 1) << 1) | (first >= second ? 1 : 0)];
  setPaint(0, first, distance);
  setPaint(1, first, -distance);
  setPaint(2, second, distance);
  setPaint(3, second, -distance);
  palette.copyWithin(16, 0, 16);
}

/** One channel of the planar mode, from its values at the origin, four texels along and four texels down. */
function fillPlane(texels: Float32Array, channel: number, count: number, origin: number, along: number, down: number) {
  const start = widen(origin, count);
  const stepX = widen(along, count) - start;
  const stepY = widen(down, count) - start;
  for (let texel = 0; texel < 16; texel++) {
    const value = ((texel & 3) * stepX + (texel >> 2) * stepY + 4 * start + 2) >> 2;
    texels[4 * texel + channel] = Math.min(Math.max(value, 0), 255);
  }
}

function decodePlanar(high: number, low: number, texels: Float32Array): void {
  const green = (bits(high, 24, 1) << 6) | bits(high, 17, 6);
  const blue = (bits(high, 16, 1) << 5) | (bits(high, 11, 2) << 3) | bits(high, 7, 3);
  texels.fill(255);
  fillPlane(texels, 0, 6, bits(high, 25, 6), (bits(high, 2, 5) << 1) | (high & 1), bits(low, 13, 6));
  fillPlane(texels, 1, 7, green, bits(low, 25, 7), bits(low, 6, 7));
  fillPlane(texels, 2, 6, blue, bits(low, 19, 6), bits(low, 0, 6));
}

/** With `cutsOut`, the bit that would select the individual mode makes index 2 transparent instead. */
export function decodeEtc2(bytes: Uint8Array, at: number, texels: Float32Array, cutsOut: boolean): void {
  const high = wordAt(bytes, at);
  const low = wordAt(bytes, at + 4);
  const isDifferential = cutsOut || (high & 2) !== 0;
  const isOpaque = !cutsOut || (high & 2) !== 0;
  if (!isDifferential) paintHalves(high, false, true);
  else if (overflows(high, 0)) paintT(high);
  else if (overflows(high, 1)) paintH(high);
  else if (overflows(high, 2)) return decodePlanar(high, low, texels);
  else paintHalves(high, true, isOpaque);

  for (let texel = 0; texel < 16; texel++) {
    const x = texel & 3;
    const y = texel >> 2;
    const index = (bits(low, 16 + 4 * x + y, 1) << 1) | bits(low, 4 * x + y, 1);
    const entry = 16 * ((high & 1 ? y : x) >> 1) + 4 * index;
    const isShown = isOpaque || index !== 2;
    for (let channel = 0; channel < 3; channel++) texels[4 * texel + channel] = isShown ? palette[entry + channel] : 0;
    texels[4 * texel + 3] = isShown ? 255 : 0;
  }
}
