// OpenGL's numbers for the names that jobs use.

// prettier-ignore
export const GL = {
  points: 0, lines: 1, 'line-loop': 2, 'line-strip': 3, triangles: 4, 'triangle-strip': 5, 'triangle-fan': 6,
  nearest: 0x2600, linear: 0x2601,
  'nearest-mipmap-nearest': 0x2700, 'linear-mipmap-nearest': 0x2701,
  'nearest-mipmap-linear': 0x2702, 'linear-mipmap-linear': 0x2703,
  '2d': 0xde1, cube: 0x8513,
  repeat: 0x2901, clamp: 0x812f, mirror: 0x8370,
  none: 0, front: 0x404, back: 0x405, cw: 0x900, ccw: 0x901,
  never: 0x200, less: 0x201, equal: 0x202, 'less-equal': 0x203,
  greater: 0x204, 'not-equal': 0x205, 'greater-equal': 0x206, always: 0x207,
  'negative-one-to-one': 0x935e, 'zero-to-one': 0x935f,
};

const [ZERO, ONE, SRC_ALPHA, ONE_MINUS_SRC_ALPHA] = [0, 1, 0x302, 0x303];
/** The factors of the source and the destination colour. The source alpha's is always ONE. */
export const BLEND_FACTORS = {
  none: [ONE, ZERO],
  alpha: [SRC_ALPHA, ONE_MINUS_SRC_ALPHA],
  premultiplied: [ONE, ONE_MINUS_SRC_ALPHA],
  additive: [SRC_ALPHA, ONE],
};
