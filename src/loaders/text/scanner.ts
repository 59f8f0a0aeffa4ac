// Reads words and numbers from the bytes of a text file, a line at a time.
import { ascii } from '../../common/bytes.js';
import { quote } from '../messages.js';
import { decodeName } from './encoding.js';

const [LF, CR, SPACE, HASH, PLUS, MINUS, DOT, ZERO, BACKSLASH] = ascii('\n\r #+-.0\\');
const LOWER_E = 101;
const LOWER_CASE = 32;
const MAX_KEYWORD = 32;
const MAX_DIGITS = 40;
const MAX_NAME = 1024;
const MAX_LINE = 1 << 24;
/** How many bytes are read between chances to pause. */
export const SLICE = 1 << 15;

/** The powers that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;
const NOT_FINITE = /^[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1\.#\w+(?:\+0+)?)$/i;

export class Scanner {
  position = 0;
  line = 1;
  /** No scan passes this, so that none takes long. */
  private stop = 0;

  /** With `joinsLines`, a backslash at the end of a line continues it. */
  constructor(
    readonly bytes: Uint8Array,
    private readonly joinsLines = false,
  ) {
    this.startSlice();
  }

  /** Returns where the caller should pause, and call this again. What it reads then may end a long line later. */
  startSlice(): number {
    this.stop = Math.min(this.position + SLICE + MAX_LINE, this.bytes.length);
    return Math.min(this.position + SLICE, this.bytes.length);
  }

  error(cause: string): Error {
    return new Error(`line ${this.line}: ${cause}`);
  }

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  /** Moves to the next word of this line, if there is one before any comment. */
  hasWord(): boolean {
    const { bytes, stop } = this;
    for (; this.position < stop; this.position++) {
      const byte = bytes[this.position];
      if (byte === LF || byte === CR || byte === HASH) return false;
      if (byte <= SPACE) continue;
      if (byte < BACKSLASH) return true;
      if (byte === BACKSLASH && this.joinsLines && this.endsLine(this.position + 1)) {
        this.nextLine();
        this.position--;
      } else if (!this.skipWideBlank()) return true;
    }
    this.checkStop(this.position);
    return false;
  }

  /** Moves to the next word, on whichever line. */
  seekWord(): boolean {
    while (!this.hasWord()) {
      if (this.atEnd) return false;
      this.nextLine();
    }
    return true;
  }

  nextLine(): void {
    const end = this.lineEnd();
    this.position = end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1);
    if (end < this.bytes.length) this.line++;
  }

  /** Steps over the next byte if it is this one. */
  accept(byte: number): boolean {
    if (this.bytes[this.position] !== byte) return false;
    this.position++;
    return true;
  }

  /** The next word of the line in lower case; empty if there is none. */
  keyword(): string {
    if (!this.hasWord()) return '';
    const end = this.wordEnd();
    let word = '';
    for (let i = this.position; i < end && word.length < MAX_KEYWORD; i++) {
      const byte = this.bytes[i];
      word += String.fromCharCode(byte >= 65 && byte <= 90 ? byte | LOWER_CASE : byte);
    }
    this.position = end;
    return word;
  }

  /** The rest of the line, undecoded. */
  restBytes(): Uint8Array {
    this.hasWord();
    const start = this.position;
    this.position = this.lineEnd();
    return this.bytes.subarray(start, this.position);
  }

  /** The rest of the line as a name, without a comment after it. A very long one is cut short. */
  name(): string {
    return decodeName(this.restBytes().subarray(0, MAX_NAME)).split(/\s#\s/)[0].trim().normalize('NFC');
  }

  /** Digits with a sign, whatever follows them. NaN if there are none. */
  integer(): number {
    const { bytes } = this;
    let at = this.position;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    const start = at;
    let value = 0;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9 && at < start + MAX_DIGITS; at++)
      value = value * 10 + digit;
    if (at === start) return NaN;
    this.position = at;
    return sign * value;
  }

  /** The next word of the line as a number. The ways that C prints NaN and infinities all give NaN. */
  number(): number {
    if (!this.hasWord()) throw this.error(this.atEnd ? 'the file is truncated' : 'a number is missing');
    const { bytes, position: start } = this;
    let at = start;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let [mantissa, digits, exponent] = [0, 0, 0];
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9 && digits < MAX_DIGITS; at++, digits++)
      mantissa = mantissa * 10 + digit;
    if (bytes[at] === DOT) {
      for (let digit; (digit = bytes[++at] - ZERO) >= 0 && digit <= 9 && digits < MAX_DIGITS; digits++, exponent--)
        mantissa = mantissa * 10 + digit;
    }
    this.position = at;
    if ((bytes[at] | LOWER_CASE) === LOWER_E) {
      this.position++;
      exponent += this.integer();
    }
    if (digits > 0 && digits < MAX_DIGITS && Math.abs(exponent) <= 22 && !(bytes[this.position] > SPACE))
      return sign * (exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent]);
    this.position = start;
    return this.unusualNumber();
  }

  /** The next word, for a message. */
  peekWord(): string {
    return decodeName(this.bytes.subarray(this.position, Math.min(this.wordEnd(), this.position + 400)));
  }

  private unusualNumber(): number {
    const word = this.peekWord();
    if (NOT_FINITE.test(word)) {
      this.position = this.wordEnd();
      return NaN;
    }
    const [text] = word.split(/[#\\]/);
    if (DECIMAL.test(text)) {
      this.position += text.length;
      return Number(text.replace(/d/i, 'e'));
    }
    const advice = /\d,/.test(word) ? ': write decimals with a point, and put spaces between numbers' : '';
    throw this.error(`${quote(word)} is not a number${advice}`);
  }

  /** The length of a no-break space, or of the byte-order mark of a file that was appended; otherwise 0. */
  private wideBlankAt(at: number): number {
    const { bytes } = this;
    if (bytes[at] === 0xc2 && bytes[at + 1] === 0xa0) return 2;
    return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? 3 : 0;
  }

  /** Moves to a wide blank's last byte. */
  private skipWideBlank(): boolean {
    const length = this.wideBlankAt(this.position);
    if (length > 0) this.position += length - 1;
    return length > 0;
  }

  private endsLine(from: number): boolean {
    const { bytes } = this;
    let at = from;
    while (at < this.stop && bytes[at] <= SPACE && bytes[at] !== LF && bytes[at] !== CR) at++;
    return !(bytes[at] > SPACE);
  }

  private wordEnd(): number {
    const { bytes, stop } = this;
    let at = this.position;
    while (at < stop && bytes[at] > SPACE && (bytes[at] < 0x80 || this.wideBlankAt(at) === 0)) at++;
    return this.checkStop(at);
  }

  private lineEnd(): number {
    const { bytes, stop } = this;
    let at = this.position;
    while (at < stop && bytes[at] !== LF && bytes[at] !== CR) at++;
    return this.checkStop(at);
  }

  private checkStop(at: number): number {
    if (at < this.stop || this.stop === this.bytes.length) return at;
    throw this.error(`a line, or a gap between values, is longer than the limit of ${MAX_LINE} bytes`);
  }
}
