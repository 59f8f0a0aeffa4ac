import { createTextEncoder } from '../../realm.js';
import { decodeBase64 } from '../../base64.js';

export const isDataUrl = (text: string): boolean => /^data:/i.test(text);

const PERCENT = 37;

/** Node skips what is not base64 where browsers throw, so it is checked here. */
function decodeCheckedBase64(escaped: string): Uint8Array {
  const text = escaped.replace(/%([\da-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
  if (/[^a-z\d+/=\s]|=\s*[^=\s]/i.test(text)) throw new Error('a data: URL is not valid base64');
  return decodeBase64(text);
}

/** `decodeURIComponent` would refuse bytes that are not UTF-8. */
function decodePercents(text: string): Uint8Array {
  const bytes = createTextEncoder().encode(text);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const digits = bytes[i] === PERCENT ? String.fromCharCode(bytes[i + 1], bytes[i + 2]) : '';
    const isEscape = /^[\da-f]{2}$/i.test(digits);
    bytes[length++] = isEscape ? parseInt(digits, 16) : bytes[i];
    if (isEscape) i += 2;
  }
  return bytes.subarray(0, length);
}

export function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  if (comma < 0) throw new Error('a data: URL has no comma before its content');
  return (/;\s*base64\s*$/i.test(url.slice(0, comma)) ? decodeCheckedBase64 : decodePercents)(url.slice(comma + 1));
}
