// The command marks its pictures, so that it can tell them from a user's files. Editors keep such a comment when they save
// a picture again, so the mark holds a hash of the rest of the file.
import { createHash } from 'node:crypto';
import { crc32 } from '../output/crc32.js';

const WORDS = 'Drawn by rastrum render; hash ';
const HASH_DIGITS = 16;

/** Where a format has room for a text, and the bytes that wrap it there. */
interface Format {
  signature: string;
  /** Makes a file ready to take the mark. */
  prepare?(file: Buffer, markBytes: number): Buffer;
  /** The offset of the mark; Infinity for the end. */
  place: number;
  wrap(text: string): Buffer;
}

function word(value: number, order: 'BE' | 'LE'): Buffer {
  const bytes = Buffer.alloc(4);
  bytes[`writeUInt32${order}`](value);
  return bytes;
}

const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

const PNG: Format = {
  signature: '\x89PNG',
  // After the header.
  place: 33,
  wrap(text) {
    const chunk = latin1(`tEXtComment\0${text}`);
    return Buffer.concat([word(chunk.length - 4, 'BE'), chunk, word(crc32(chunk), 'BE')]);
  },
};

const JPEG: Format = {
  signature: '\xff\xd8',
  // After the JFIF segment.
  place: 20,
  wrap: (text) => Buffer.concat([word(0xfffe0002 + text.length, 'BE'), latin1(text)]),
};

const WEBP_CHUNKS = 12;
const WEBP_HAS_ALPHA = 0x10;

/** Only a file that starts with this chunk may have chunks of other programs. */
function extendedHeaderOf(file: Buffer): Buffer {
  const type = file.toString('latin1', WEBP_CHUNKS, WEBP_CHUNKS + 4);
  if (type === 'VP8X') return Buffer.alloc(0);
  const lossless = type === 'VP8L' ? file.readUInt32LE(21) : undefined;
  const header = Buffer.concat([latin1('VP8X'), word(10, 'LE'), Buffer.alloc(10)]);
  header[8] = lossless !== undefined && lossless & (1 << 28) ? WEBP_HAS_ALPHA : 0;
  for (const axis of [0, 1]) {
    const last =
      lossless === undefined ? (file.readUInt16LE(26 + 2 * axis) & 0x3fff) - 1 : (lossless >> (14 * axis)) & 0x3fff;
    header.writeUIntLE(last, 12 + 3 * axis, 3);
  }
  return header;
}

const WEBP: Format = {
  signature: 'RIFF',
  prepare(file, markBytes) {
    const extended = Buffer.concat([file.subarray(0, WEBP_CHUNKS), extendedHeaderOf(file), file.subarray(WEBP_CHUNKS)]);
    extended.writeUInt32LE(extended.length + markBytes - 8, 4);
    return extended;
  },
  place: Infinity,
  wrap: (text) => Buffer.concat([latin1('rstr'), word(text.length, 'LE'), latin1(text)]),
};

const formatOf = (file: Buffer): Format | undefined =>
  [PNG, JPEG, WEBP].find(({ signature }) => file.toString('latin1', 0, signature.length) === signature);

const markBytesOf = (format: Format): number => format.wrap(WORDS + '0'.repeat(HASH_DIGITS)).length;

function markFor(format: Format, before: Buffer, after: Buffer): Buffer {
  const hash = createHash('sha256').update(before).update(after).digest('hex');
  return format.wrap(WORDS + hash.slice(0, HASH_DIGITS));
}

/** For a PNG, JPEG or WebP file of `renderModel`. */
export function withMark(picture: Uint8Array): Buffer {
  const plain = Buffer.from(picture.buffer, picture.byteOffset, picture.length);
  const format = formatOf(plain)!;
  const file = format.prepare?.(plain, markBytesOf(format)) ?? plain;
  const [before, after] = [file.subarray(0, format.place), file.subarray(format.place)];
  return Buffer.concat([before, markFor(format, before, after), after]);
}

/** Whether the file is just as the command wrote it. */
export function hasMark(file: Buffer): boolean {
  const format = formatOf(file);
  if (!format) return false;
  const length = markBytesOf(format);
  const start = Math.max(0, Math.min(format.place, file.length - length));
  const expected = markFor(format, file.subarray(0, start), file.subarray(start + length));
  return expected.equals(file.subarray(start, start + length));
}
