const MAX_CODE_LENGTH = 15;

export interface HuffmanCode {
  /** In bits, by symbol; 0 for a symbol that does not occur. */
  lengths: Uint8Array;
  /** Bit-reversed, since deflate fills bytes from the low end but sends codes from the high end. */
  codes: Uint16Array;
}

/** Builds deflate's canonical code from how often each symbol occurs. At least two symbols must occur. */
export function buildHuffmanCode(counts: Uint32Array): HuffmanCode {
  let lengths = optimalLengths(counts);
  while (lengths.some((length) => length > MAX_CODE_LENGTH)) {
    // Halving, rounded up, evens the counts out and so flattens the tree.
    counts = counts.map((count) => (count + 1) >>> 1);
    lengths = optimalLengths(counts);
  }

  const codes = new Uint16Array(counts.length);
  for (let length = 1, nextCode = 0; length <= MAX_CODE_LENGTH; length++, nextCode <<= 1) {
    for (let symbol = 0; symbol < counts.length; symbol++) {
      if (lengths[symbol] === length) codes[symbol] = reverseBits(nextCode++, length);
    }
  }
  return { lengths, codes };
}

export function reverseBits(value: number, length: number): number {
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((value >> bit) & 1);
  return reversed;
}

function optimalLengths(counts: Uint32Array): Uint8Array {
  const symbols = [...counts.keys()].filter((symbol) => counts[symbol] > 0).sort((a, b) => counts[a] - counts[b]);

  // Leaves come first, then branches. Both are in order of weight, so the lightest node heads one of the two.
  const weights = symbols.map((symbol) => counts[symbol]);
  const root = 2 * symbols.length - 2;
  const parents = new Uint16Array(root);
  let leaf = 0;
  let branch = symbols.length;
  const takeLightest = () =>
    leaf < symbols.length && (branch === weights.length || weights[leaf] <= weights[branch]) ? leaf++ : branch++;
  while (weights.length <= root) {
    const left = takeLightest();
    const right = takeLightest();
    parents[left] = parents[right] = weights.length;
    weights.push(weights[left] + weights[right]);
  }

  const depths = new Uint8Array(root + 1);
  for (let node = root - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  const lengths = new Uint8Array(counts.length);
  symbols.forEach((symbol, node) => (lengths[symbol] = depths[node]));
  return lengths;
}
