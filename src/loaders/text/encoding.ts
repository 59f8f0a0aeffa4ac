// Text stays as bytes, in any encoding that agrees with ASCII. Only names become strings.
import { getBOMEncoding } from '@exodus/bytes/encoding-browser.js';
import { atOnce, type Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';

const CHUNK = 1 << 20;

/** Drops a byte-order mark, and turns UTF-16 into UTF-8. Other bytes are not copied. */
export function* transcode(bytes: Uint8Array, budget?: Budget): Steps<Uint8Array> {
  const encoding = getBOMEncoding(bytes);
  if (encoding === null) return bytes;
  if (encoding === 'utf-8') return bytes.subarray(3);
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

/** A name that is not UTF-8 keeps a character for each byte. Otherwise two such materials could get one name. */
export function decodeName(bytes: Uint8Array): string {
  const copy = bytes.slice(); // Browsers do not decode shared memory.
  const name = new TextDecoder().decode(copy);
  return name.includes('\ufffd') ? new TextDecoder('latin1').decode(copy) : name;
}
