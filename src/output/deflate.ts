// Filters and compresses a picture's rows for PNG. A general compressor looks at every byte, and takes longer than the
// frame did. This one looks at whole pixels, and gives the same bytes on every machine, which Node's zlib does not.
import { concatenate, subtractBytes } from '../common/bytes.js';
import { BitWriter, type HuffmanCode, huffmanCode } from './huffman.js';
import type { Pixels } from './pixels.js';

const ZLIB_HEADER = [0x78, 0x01];
const ADLER_MODULUS = 65521;
const FILTER_UP = 2;

const END_OF_BLOCK = 256;
const [LITERAL_SYMBOLS, DISTANCE_SYMBOLS] = [286, 30];
const [SHORTEST_MATCH, LONGEST_MATCH, FARTHEST_MATCH] = [3, 258, 32768];
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** Each band of rows with about so many pixels is a block, with its own codes. */
const BAND_PIXELS = 1 << 17;
const HASH_BITS = 13;
/** So that two go out at once. */
const LONGEST_LITERAL_CODE = 12;

/** A length or a distance is a symbol for its leading bits, and then its other bits as they are. */
const extraBits = (value: number, leading: number): number => Math.max(0, 32 - leading - Math.clz32(value));
const lengthSymbol = (length: number, extra = extraBits(length - 3, 3)): number =>
  length === LONGEST_MATCH ? 285 : 257 + 4 * extra + ((length - 3) >> extra);
const distanceSymbol = (distance: number, extra = extraBits(distance - 1, 2)): number =>
  2 * extra + ((distance - 1) >> extra);

/** A token is two words. The first is one of these, or else the length of a match, whose distance is the second. */
const [PIXEL, ROW_START] = [0, 1];

class Compressor {
  private readonly rowCount: number;
  /** The band's pixels, each less the one above it. */
  private readonly filtered: Int32Array;
  private readonly tokens: Int32Array;
  private tokenWords = 0;
  /** By the hash of two pixels, where in the band they were last seen. */
  private readonly lastSeen = new Int32Array(1 << HASH_BITS);
  private readonly literalCounts = new Uint32Array(LITERAL_SYMBOLS);
  private readonly distanceCounts = new Uint32Array(DISTANCE_SYMBOLS);
  private readonly bits: BitWriter;
  private readonly adler = { low: 1, high: 0 };

  constructor(private readonly frame: Pixels) {
    const { width, height } = frame;
    this.rowCount = Math.min(height, Math.ceil(BAND_PIXELS / width));
    this.filtered = new Int32Array(width * this.rowCount);
    this.tokens = new Int32Array(2 * (width + 1) * this.rowCount);
    // No code has more than two bytes.
    this.bits = new BitWriter(4 * this.tokens.length + 1024);
  }

  run(): Uint8Array {
    const { frame, rowCount, adler } = this;
    const pieces: ArrayLike<number>[] = [ZLIB_HEADER];
    for (let first = 0; first < frame.height; first += rowCount) {
      for (const table of [this.literalCounts, this.distanceCounts, this.lastSeen]) table.fill(0);
      this.tokenWords = 0;
      for (let row = 0; row < rowCount && first + row < frame.height; row++) {
        this.filterRow(first + row, row * frame.width);
        this.findMatches(row);
      }
      const isLast = first + rowCount >= frame.height;
      this.writeBlock(isLast);
      pieces.push(this.bits.take(isLast));
    }
    return concatenate([...pieces, [adler.high >> 8, adler.high, adler.low >> 8, adler.low]]);
  }

  /** It also adds the row to the checksum. The row above the first counts as zeros. */
  private filterRow(y: number, start: number): void {
    const { filtered, adler } = this;
    const { width, color } = this.frame;
    const source = new DataView(color.buffer, color.byteOffset, color.byteLength);
    let low = adler.low + FILTER_UP;
    let high = adler.high + low;
    for (let x = 0, at = y * width * 4; x < width; x++, at += 4) {
      const above = y === 0 ? 0 : source.getInt32(at - width * 4, true);
      const pixel = (filtered[start + x] = subtractBytes(source.getInt32(at, true), above));
      const red = low + (pixel & 255);
      const green = red + ((pixel >> 8) & 255);
      const blue = green + ((pixel >> 16) & 255);
      low = blue + (pixel >>> 24);
      high += red + green + blue + low;
    }
    adler.low = low % ADLER_MODULUS;
    adler.high = high % ADLER_MODULUS;
  }

  /** A pixel that starts no run of equal ones may start a sequence that has been seen before. */
  private findMatches(row: number): void {
    const { filtered, lastSeen, literalCounts } = this;
    const { width } = this.frame;
    const [start, end] = [row * width, (row + 1) * width];
    literalCounts[FILTER_UP]++;
    this.addToken(ROW_START, 0);
    for (let at = start; at < end;) {
      const pixel = filtered[at];
      let count = 0;
      // A run of zeros can go on from the alpha before it, which seldom changes.
      let distance = pixel === 0 && at > start && filtered[at - 1] >>> 24 === 0 ? 1 : 4;
      if (distance === 1 || (at > start && pixel === filtered[at - 1]))
        while (at + count < end && filtered[at + count] === pixel) count++;
      if (count < 3 && at + 1 < end) {
        const hash = Math.imul(Math.imul(pixel, 0x01000193) + filtered[at + 1], 0x9e3779b1) >>> (32 - HASH_BITS);
        const seen = lastSeen[hash];
        lastSeen[hash] = at;
        if (filtered[seen] === pixel && filtered[seen + 1] === filtered[at + 1] && seen < at) {
          // Each row starts with the byte of its filter, so a match stays inside rows.
          const seenRow = (seen / width) | 0;
          const most = Math.min(end - at, (seenRow + 1) * width - seen);
          const bytesBack = 4 * (at - seen) + row - seenRow;
          let length = 1;
          while (length < most && filtered[at + length] === filtered[seen + length]) length++;
          if (length > count && length > 1 && bytesBack <= FARTHEST_MATCH) {
            count = length;
            distance = bytesBack;
          }
        }
      }
      if (count > 0) this.addMatch(4 * count, distance);
      else {
        literalCounts[pixel & 255]++;
        literalCounts[(pixel >> 8) & 255]++;
        literalCounts[(pixel >> 16) & 255]++;
        literalCounts[pixel >>> 24]++;
        this.addToken(PIXEL, pixel);
      }
      at += count || 1;
    }
  }

  private addMatch(bytes: number, distance: number): void {
    while (bytes > 0) {
      const length = bytes <= LONGEST_MATCH ? bytes : Math.min(LONGEST_MATCH, bytes - SHORTEST_MATCH);
      this.literalCounts[lengthSymbol(length)]++;
      this.distanceCounts[distanceSymbol(distance)]++;
      this.addToken(length, distance);
      bytes -= length;
    }
  }

  private addToken(kind: number, value: number): void {
    this.tokens[this.tokenWords++] = kind;
    this.tokens[this.tokenWords++] = value;
  }

  private writeBlock(isLast: boolean): void {
    const { bits, tokens, tokenWords } = this;
    this.literalCounts[END_OF_BLOCK]++;
    const [literals, distances] = [
      huffmanCode(this.literalCounts, LONGEST_LITERAL_CODE),
      huffmanCode(this.distanceCounts, 15),
    ];
    this.writeHeader(isLast, literals, distances);
    for (let at = 0; at < tokenWords; at += 2) {
      const kind = tokens[at];
      const value = tokens[at + 1];
      if (kind === PIXEL) {
        bits.symbols(literals, value & 255, (value >> 8) & 255);
        bits.symbols(literals, (value >> 16) & 255, value >>> 24);
      } else if (kind === ROW_START) bits.symbol(literals, FILTER_UP);
      else {
        bits.symbol(literals, lengthSymbol(kind));
        if (kind < LONGEST_MATCH) bits.write(kind - 3, extraBits(kind - 3, 3));
        bits.symbol(distances, distanceSymbol(value));
        bits.write(value - 1, extraBits(value - 1, 2));
      }
    }
    bits.symbol(literals, END_OF_BLOCK);
  }

  /** That of a block with dynamic codes, in RFC 1951, 3.2.7. */
  private writeHeader(isLast: boolean, literals: HuffmanCode, distances: HuffmanCode): void {
    const { bits } = this;
    const lengths = [...literals.lengths, ...distances.lengths];
    const counts = new Uint32Array(CODE_LENGTH_ORDER.length);
    for (const length of lengths) counts[length]++;
    const code = huffmanCode(counts, 7);
    bits.write(isLast ? 0b101 : 0b100, 3);
    bits.write(LITERAL_SYMBOLS - 257, 5);
    bits.write(DISTANCE_SYMBOLS - 1, 5);
    bits.write(CODE_LENGTH_ORDER.length - 4, 4);
    for (const symbol of CODE_LENGTH_ORDER) bits.write(code.lengths[symbol], 3);
    for (const length of lengths) bits.symbol(code, length);
  }
}

/** @internal A zlib stream of the rows, each with PNG's Up filter. */
export const compressRows = (frame: Pixels): Uint8Array => new Compressor(frame).run();
