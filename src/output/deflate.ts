// A zlib stream (RFC 1950, 1951) whose only matches are runs of one byte. Filtered rows of a rendering are runs of
// zeros and small numbers, so searching for more gains little. Unlike an engine's zlib, it never varies by machine.
import { adler32 } from './checksums.js';
import { buildHuffmanCode, reverseBits, type HuffmanCode } from './huffman.js';

const ZLIB_HEADER = [0x78, 0x01];
const DYNAMIC_BLOCK = 2;
const END_OF_BLOCK = 256;
const SYMBOL_COUNT = 286;
const MIN_RUN = 3;
const MAX_RUN = 258;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

// A token is a literal byte, END_OF_BLOCK, or END_OF_BLOCK + the length of a run.
const TOKEN_KINDS = END_OF_BLOCK + MAX_RUN + 1;
const TOKENS_PER_BLOCK = 1 << 16;
/** A token takes at most 21 bits, and a header under 200 bytes. */
const MAX_BLOCK_BYTES = TOKENS_PER_BLOCK * 3;

class BitWriter {
  private readonly bytes = new Uint8Array(MAX_BLOCK_BYTES);
  private byteCount = 0;
  private pendingBits = 0;
  private pendingCount = 0;

  /** Writes up to 24 bits, lowest first. */
  write(bits: number, count: number): void {
    let pendingBits = this.pendingBits | (bits << this.pendingCount);
    let pendingCount = this.pendingCount + count;
    for (; pendingCount >= 8; pendingCount -= 8, pendingBits >>= 8) this.bytes[this.byteCount++] = pendingBits;
    this.pendingBits = pendingBits;
    this.pendingCount = pendingCount;
  }

  padToByte(): void {
    this.write(0, -this.pendingCount & 7);
  }

  takeWholeBytes(): Uint8Array {
    const taken = this.bytes.slice(0, this.byteCount);
    this.byteCount = 0;
    return taken;
  }
}

/** Compresses one or more bytes. Returns the stream in pieces, to be joined in order. */
export function deflate(bytes: Uint8Array): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  const writer = new BitWriter();
  const tokens = new Uint16Array(TOKENS_PER_BLOCK);
  for (const byte of ZLIB_HEADER) writer.write(byte, 8);

  for (let start = 0; start < bytes.length;) {
    const { end, tokenCount } = tokenize(bytes, start, tokens);
    writeBlock(writer, tokens.subarray(0, tokenCount), end === bytes.length);
    pieces.push(writer.takeWholeBytes());
    start = end;
  }

  writer.padToByte();
  const checksum = adler32(bytes);
  for (const shift of [24, 16, 8, 0]) writer.write((checksum >>> shift) & 0xff, 8);
  return [...pieces, writer.takeWholeBytes()];
}

/** Turns bytes from `start` into one block of tokens. */
function tokenize(bytes: Uint8Array, start: number, tokens: Uint16Array): { end: number; tokenCount: number } {
  let position = start;
  let tokenCount = 0;
  let previous = -1;
  while (position < bytes.length && tokenCount < tokens.length - 1) {
    const limit = Math.min(position + MAX_RUN, bytes.length);
    let runEnd = position;
    while (runEnd < limit && bytes[runEnd] === previous) runEnd++;
    if (runEnd - position >= MIN_RUN) {
      tokens[tokenCount++] = END_OF_BLOCK + runEnd - position;
      position = runEnd;
    } else {
      tokens[tokenCount++] = previous = bytes[position++];
    }
  }
  tokens[tokenCount++] = END_OF_BLOCK;
  return { end: position, tokenCount };
}

function writeBlock(writer: BitWriter, tokens: Uint16Array, isLast: boolean): void {
  const tokenCounts = countTokens(tokens);
  const symbolCounts = new Uint32Array(SYMBOL_COUNT);
  tokenCounts.forEach((count, token) => (symbolCounts[spell(token).symbol] += count));
  const code = buildHuffmanCode(symbolCounts);

  const tokenBits = new Int32Array(TOKEN_KINDS);
  const tokenLengths = new Uint8Array(TOKEN_KINDS);
  for (let token = 0; token < TOKEN_KINDS; token++) {
    const { symbol, suffix, suffixLength } = spell(token);
    tokenBits[token] = code.codes[symbol] | (suffix << code.lengths[symbol]);
    tokenLengths[token] = code.lengths[symbol] + suffixLength;
  }

  writeBlockHeader(writer, code, isLast);
  for (let i = 0; i < tokens.length; i++) writer.write(tokenBits[tokens[i]], tokenLengths[tokens[i]]);
}

function countTokens(tokens: Uint16Array): Uint32Array {
  const counts = new Uint32Array(TOKEN_KINDS);
  for (let i = 0; i < tokens.length; i++) counts[tokens[i]]++;
  return counts;
}

/** A token's symbol and the bits after it: for a run, the rest of its length, then a 0 that means distance 1. */
function spell(token: number): { symbol: number; suffix: number; suffixLength: number } {
  const run = token - END_OF_BLOCK;
  if (run < MIN_RUN) return { symbol: token, suffix: 0, suffixLength: 0 };
  if (run === MAX_RUN) return { symbol: SYMBOL_COUNT - 1, suffix: 0, suffixLength: 1 };
  // The symbol gives the top three bits of the length, like a tiny float.
  const excess = run - MIN_RUN;
  const lowBits = Math.max(0, 29 - Math.clz32(excess));
  return {
    symbol: END_OF_BLOCK + 1 + 4 * lowBits + (excess >> lowBits),
    suffix: excess & ((1 << lowBits) - 1),
    suffixLength: lowBits + 1,
  };
}

function writeBlockHeader(writer: BitWriter, code: HuffmanCode, isLast: boolean): void {
  // Only the first distance is used; the second completes the code.
  const distanceLengths = [1, 1];
  writer.write(isLast ? 1 : 0, 1);
  writer.write(DYNAMIC_BLOCK, 2);
  writer.write(SYMBOL_COUNT - 257, 5);
  writer.write(distanceLengths.length - 1, 5);
  writer.write(CODE_LENGTH_ORDER.length - 4, 4);
  // Code lengths go as plain 4-bit numbers, without the repeat symbols 16 to 18.
  for (const symbol of CODE_LENGTH_ORDER) writer.write(symbol < 16 ? 4 : 0, 3);
  for (const length of [...code.lengths, ...distanceLengths]) writer.write(reverseBits(length, 4), 4);
}
