// `JSON.parse` can neither be ended nor be held to a budget, so what it would make is counted first.
import { ascii } from '../../common/bytes.js';
import type { Steps } from '../../common/pace.js';
import type { LimitCounter } from './limits.js';

const BYTES_IN_STEP = 2 ** 18;
const MAX_DEPTH = 1000;
/** It becomes one string, and V8's longest is just under 512 MiB. */
const MAX_BYTES = 500 * 2 ** 20;
/** Listing an object's keys is one call too. */
const MAX_MEMBERS = 2 ** 18;
/** What V8 takes besides the text, as measured on glTF. */
const [CONTAINER_BYTES, VALUE_BYTES, KEY_BYTES] = [56, 12, 16];

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = ascii('"\\,:[]{}');

export function* countJson(bytes: Uint8Array, limits: LimitCounter): Steps {
  if (bytes.length > MAX_BYTES) throw new RangeError('its JSON is longer than the limit of 500 MiB: save it as .glb');
  /** Of each list or object that is open. */
  const members: number[] = [];
  let inString = false;
  for (let at = 0; at < bytes.length; yield) {
    const end = Math.min(at + BYTES_IN_STEP, bytes.length);
    let [values, cost] = [0, end - at];
    for (; at < end; at++) {
      const byte = bytes[at];
      if (inString) {
        if (byte === BACKSLASH) at++;
        else if (byte === QUOTE) inString = false;
      } else if (byte === QUOTE) {
        inString = true;
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        if (members.push(0) > MAX_DEPTH)
          throw new RangeError(`its JSON is nested too deeply; the limit is ${MAX_DEPTH}`);
        values++;
        cost += CONTAINER_BYTES;
      } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
        members.pop();
      } else if (byte === COMMA && members.length > 0) {
        values++;
        cost += VALUE_BYTES;
      } else if (byte === COLON && members.length > 0) {
        if (++members[members.length - 1] > MAX_MEMBERS)
          throw new RangeError(`an object in its JSON has too many members; the limit is ${MAX_MEMBERS}`);
        cost += KEY_BYTES;
      }
    }
    limits.add('values in its JSON', values);
    limits.budget.take(cost, "the file's JSON");
  }
}
