// Text stays as bytes, in any encoding that agrees with ASCII. Only names become strings.
import { atOnce, type Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';

const CHUNK = 1 << 20;
const CODE_PAGES = ['windows-1252', 'windows-1251', 'windows-1250', 'shift_jis', 'gbk', 'big5', 'euc-kr'];

let utf8: TextDecoder | undefined;

/** Without a byte-order mark, the zero halves of the first two ASCII characters tell. */
function detectUtf16([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

/** Drops a byte-order mark and turns UTF-16 into UTF-8. Other bytes are not copied. */
export function* transcode(file: Uint8Array, budget?: Budget): Steps<Uint8Array> {
  const bytes = file[0] === 0xef && file[1] === 0xbb && file[2] === 0xbf ? file.subarray(3) : file;
  const encoding = detectUtf16(bytes);
  if (encoding === undefined) return bytes;
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  budget?.take(bytes.length * 1.5, 'the text');
  const result = new Uint8Array(Math.ceil(bytes.length * 1.5));
  let length = 0;
  for (let start = 0; start < bytes.length; start += CHUNK) {
    const text = decoder.decode(bytes.slice(start, start + CHUNK), { stream: true });
    length += encoder.encodeInto(text, result.subarray(length)).written;
    yield;
  }
  return result.subarray(0, length);
}

/** The same at once, for a file's first bytes. */
export const toAsciiCompatible = (bytes: Uint8Array): Uint8Array => atOnce(transcode(bytes));

/** What a name may say: one reading if it is UTF-8, and otherwise one for each common code page. */
export function* readingsOf(name: Uint8Array): Generator<string, void> {
  const bytes = name.slice(); // Browsers do not decode shared memory.
  utf8 ??= new TextDecoder('utf-8', { fatal: true });
  try {
    yield utf8.decode(bytes);
  } catch {
    for (const codePage of CODE_PAGES) yield new TextDecoder(codePage).decode(bytes);
  }
}

export function decodeName(bytes: Uint8Array): string {
  const [likeliest] = readingsOf(bytes);
  return likeliest;
}
