import { decodeBase64 } from '../../common/bytes.js';
import { Budget } from '../budget.js';
import { joinBytes } from '../steps.js';
import { unescapeBytes } from './references.js';

const PERCENT = 37;
const PIECE_LENGTH = 2 ** 17;

/** Cuts neither an escape nor a surrogate pair. */
function* piecesOf(text: string): Generator<string> {
  for (let at = 0, end; at < text.length; at = end) {
    end = at + PIECE_LENGTH;
    end -= /%[^%]?$|[\ud800-\udbff]$/.exec(text.slice(end - 2, end))?.[0].length ?? 0;
    yield text.slice(at, end >= text.length - 2 ? (end = text.length) : end);
  }
}

/** Node skips what is not base64 where browsers throw, so it is checked here. */
function* decodeCheckedBase64(escaped: string): Generator<Uint8Array> {
  let left = '';
  for (const piece of piecesOf(escaped)) {
    const text = left + unescapeBytes(piece).replace(/\s+/g, '');
    if (/[^a-z\d+/=]|=[^=]/i.test(text)) throw new Error('a data: URL is not valid base64');
    const padding = text.indexOf('=');
    const whole = (padding < 0 ? text.length : padding) & ~3;
    left = text.slice(whole, whole + 4);
    yield decodeBase64(text.slice(0, whole));
  }
  left = left.replaceAll('=', '');
  if (left.length > 1) yield decodeBase64(left);
}

/** `decodeURIComponent` would refuse bytes that are not UTF-8. */
function* decodePercents(text: string): Generator<Uint8Array> {
  for (const piece of piecesOf(text)) {
    const bytes = new TextEncoder().encode(piece);
    let length = 0;
    for (let i = 0; i < bytes.length; i++) {
      const digits = bytes[i] === PERCENT ? String.fromCharCode(bytes[i + 1], bytes[i + 2]) : '';
      const isEscape = digits !== '' && /^[\da-f]{2}$/i.test(digits);
      bytes[length++] = isEscape ? parseInt(digits, 16) : bytes[i];
      if (isEscape) i += 2;
    }
    yield bytes.subarray(0, length);
  }
}

export async function decodeDataUrl(url: string, budget = new Budget()): Promise<Uint8Array> {
  const comma = url.indexOf(',');
  if (comma < 0) throw new Error('a data: URL has no comma before its content');
  const [isBase64, content] = [/;\s*base64\s*$/i.test(url.slice(0, comma)), url.slice(comma + 1)];
  const most = Math.ceil(content.length * (isBase64 ? 3 / 4 : /[\x80-\uffff]/.test(content) ? 3 : 1));
  budget.take(most, 'a data: URL');
  const bytes = await budget.run(joinBytes((isBase64 ? decodeCheckedBase64 : decodePercents)(content), most));
  budget.giveBack(most - bytes.length);
  return bytes;
}
