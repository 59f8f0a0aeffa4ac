// Seeded random numbers, so that every run builds the same scene.

/** Returns random(low = 0, high = 1). */
export function seeded(seed: number) {
  let state = seed >>> 0;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    return low + (((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32) * (high - low);
  };
}

/** Runs `make` with Math.random seeded, for libraries that build their own noise. */
export function withSeed<Made>(seed: number, make: () => Made): Made {
  const original = Math.random;
  Math.random = seeded(seed);
  try {
    return make();
  } finally {
    Math.random = original;
  }
}

export const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));
