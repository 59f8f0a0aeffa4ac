// Huffman codes, as DEFLATE stores them.

export interface HuffmanCode {
  /** By symbol. A code's first bit is its lowest. */
  codes: Uint16Array;
  lengths: Uint8Array;
}

interface Tree {
  weight: number;
  symbols: number[];
}

function codeLengths(counts: Uint32Array): Uint8Array {
  const lengths = new Uint8Array(counts.length);
  const all = Array.from(counts, (weight, symbol): Tree => ({ weight, symbols: [symbol] }));
  all.sort((a, b) => a.weight - b.weight);
  // Decoders refuse a code with fewer than two symbols.
  const leaves = all.filter(({ weight }, rank) => weight > 0 || rank >= all.length - 2);
  const joined: Tree[] = [];
  const takeLightest = (): Tree =>
    (leaves.length === 0 || joined[0]?.weight < leaves[0].weight ? joined : leaves).shift()!;
  while (leaves.length + joined.length > 1) {
    const [a, b] = [takeLightest(), takeLightest()];
    const symbols = a.symbols.concat(b.symbols);
    for (const symbol of symbols) lengths[symbol]++;
    joined.push({ weight: a.weight + b.weight, symbols });
  }
  return lengths;
}

/** The canonical code for symbols that occur so often. */
export function huffmanCode(counts: Uint32Array, longest: number): HuffmanCode {
  const lengths = codeLengths(counts);
  // Counts that are nearer to each other give a flatter tree.
  if (Math.max(...lengths) > longest)
    return huffmanCode(
      counts.map((count) => Math.ceil(count / 4)),
      longest,
    );
  const codes = new Uint16Array(counts.length);
  for (let length = 1, next = 0; length <= longest; length++, next <<= 1) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), next++)
      for (let bit = 0; bit < length; bit++) codes[symbol] |= ((next >> bit) & 1) << (length - 1 - bit);
  }
  return { codes, lengths };
}

export class BitWriter {
  private readonly view: DataView;
  private at = 0;
  private pending = 0;
  private pendingBits = 0;

  constructor(capacity: number) {
    this.view = new DataView(new ArrayBuffer(capacity));
  }

  /** The lowest `count` bits of the value, at most 24. */
  write(value: number, count: number): void {
    const pending = this.pending | ((value & ((1 << count) - 1)) << this.pendingBits);
    const bits = this.pendingBits + count;
    this.view.setInt32(this.at, pending, true);
    this.at += bits >> 3;
    this.pending = pending >> (bits & ~7);
    this.pendingBits = bits & 7;
  }

  symbol({ codes, lengths }: HuffmanCode, symbol: number): void {
    this.write(codes[symbol], lengths[symbol]);
  }

  symbols({ codes, lengths }: HuffmanCode, first: number, second: number): void {
    this.write(codes[first] | (codes[second] << lengths[first]), lengths[first] + lengths[second]);
  }

  /** The whole bytes so far, or at the end all of them. */
  take(isEnd: boolean): Uint8Array {
    const bytes = new Uint8Array(this.view.buffer).slice(0, this.at + (isEnd && this.pendingBits ? 1 : 0));
    this.at = 0;
    return bytes;
  }
}
