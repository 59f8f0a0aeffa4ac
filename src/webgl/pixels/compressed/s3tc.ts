// S3TC and RGTC: a block has two end points, and each texel picks one of a few steps between them.

const palette = new Float32Array(16);

/** Widens five or six bits to a byte. */
function setEndPoint(entry: number, color: number): void {
  palette[entry] = ((color >> 11) * 255) / 31;
  palette[entry + 1] = (((color >> 5) & 63) * 255) / 63;
  palette[entry + 2] = ((color & 31) * 255) / 31;
}

/** `blackAlpha` is that of the fourth colour of a block with three steps. Without it, every block has four. */
export function decodeDxt1(bytes: Uint8Array, at: number, texels: Float32Array, blackAlpha?: number): void {
  const first = bytes[at] | (bytes[at + 1] << 8);
  const second = bytes[at + 2] | (bytes[at + 3] << 8);
  const hasThreeSteps = blackAlpha !== undefined && first <= second;
  setEndPoint(0, first);
  setEndPoint(4, second);
  for (let channel = 0; channel < 3; channel++) {
    const from = palette[channel];
    const to = palette[4 + channel];
    palette[channel] = Math.round(from);
    palette[4 + channel] = Math.round(to);
    palette[8 + channel] = Math.round(hasThreeSteps ? (from + to) / 2 : (2 * from + to) / 3);
    palette[12 + channel] = hasThreeSteps ? 0 : Math.round((from + 2 * to) / 3);
  }
  palette[3] = palette[7] = palette[11] = 255;
  palette[15] = hasThreeSteps ? blackAlpha : 255;
  for (let texel = 0; texel < 16; texel++) {
    const entry = 4 * ((bytes[at + 4 + (texel >> 2)] >> (2 * (texel & 3))) & 3);
    for (let channel = 0; channel < 4; channel++) texels[4 * texel + channel] = palette[entry + channel];
  }
}

export function decodeDxt3(bytes: Uint8Array, at: number, texels: Float32Array): void {
  decodeDxt1(bytes, at + 8, texels);
  for (let texel = 0; texel < 16; texel++) {
    texels[4 * texel + 3] = 17 * ((bytes[at + (texel >> 1)] >> (4 * (texel & 1))) & 15);
  }
}

export function decodeDxt5(bytes: Uint8Array, at: number, texels: Float32Array): void {
  decodeDxt1(bytes, at + 8, texels);
  decodeRgtcChannel(bytes, at, texels, 3, false);
}

/** Gives bytes, or if signed −1 to 1. */
export function decodeRgtcChannel(
  bytes: Uint8Array,
  at: number,
  texels: Float32Array,
  channel: number,
  isSigned: boolean,
): void {
  const first = isSigned ? (bytes[at] << 24) >> 24 : bytes[at];
  const second = isSigned ? (bytes[at + 1] << 24) >> 24 : bytes[at + 1];
  const from = Math.max(first, -127);
  const to = Math.max(second, -127);
  const steps = first > second ? 7 : 5;
  palette[0] = from;
  palette[1] = to;
  palette[6] = isSigned ? -127 : 0;
  palette[7] = isSigned ? 127 : 255;
  for (let step = 1; step < steps; step++) palette[1 + step] = ((steps - step) * from + step * to) / steps;
  for (let half = 0; half < 2; half++) {
    const start = at + 2 + 3 * half;
    const indices = bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16);
    for (let texel = 0; texel < 8; texel++) {
      const value = palette[(indices >> (3 * texel)) & 7];
      texels[4 * (8 * half + texel) + channel] = isSigned ? value / 127 : Math.round(value);
    }
  }
}
