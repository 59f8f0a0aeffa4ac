// Feeds `JSON.parse` in pieces, since one call can neither be ended nor be held to a budget.
import { ascii } from '../../common/bytes.js';
import type { Steps } from '../../common/pace.js';
import type { LimitCounter } from './limits.js';

const PIECE_BYTES = 2 ** 18;
const MAX_DEPTH = 1000;
/** Listing an object's keys is one call too. */
const MAX_MEMBERS = 2 ** 18;
/** What V8 takes besides the text, as measured on glTF. */
const [CONTAINER_BYTES, VALUE_BYTES, KEY_BYTES] = [56, 12, 16];

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = ascii('"\\,:[]{}');

/** A list or an object that is open. In an object, `key` is where the latest member's name starts. */
interface Level {
  isList: boolean;
  key: number;
  colon: number;
  members: number;
}

/** From the root down to where the text was cut: each level's open member, or `undefined` for a list. */
type Path = (string | undefined)[];

class Scanner {
  readonly open: Level[] = [];
  at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly limits: LimitCounter,
  ) {}

  /** Goes on to just past the first comma from `least` on, or to the end. Counts what it passes. */
  *advance(least: number): Steps {
    const { bytes, open } = this;
    const start = this.at;
    let [at, values, cost, inString, isCut] = [start, 0, 0, false, false];
    while (at < bytes.length && !isCut) {
      for (const end = Math.min(at + PIECE_BYTES, bytes.length); at < end && !isCut; at++) {
        const byte = bytes[at];
        if (inString) {
          if (byte === BACKSLASH) at++;
          else if (byte === QUOTE) inString = false;
        } else if (byte === QUOTE) {
          inString = true;
        } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
          if (open.push({ isList: byte === OPEN_LIST, key: at + 1, colon: at, members: 0 }) > MAX_DEPTH)
            throw new RangeError(`its JSON is nested too deeply; the limit is ${MAX_DEPTH}`);
          values++;
          cost += CONTAINER_BYTES;
        } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
          open.pop();
        } else if (byte === COMMA && open.length > 0) {
          open[open.length - 1].key = at + 1;
          values++;
          cost += VALUE_BYTES;
          isCut = at >= least;
        } else if (byte === COLON && open.length > 0) {
          const level = open[open.length - 1];
          level.colon = at;
          if (++level.members > MAX_MEMBERS)
            throw new RangeError(`an object in its JSON has too many members; the limit is ${MAX_MEMBERS}`);
          cost += KEY_BYTES;
        }
      }
      yield;
    }
    this.at = at;
    this.limits.add('values in its JSON', values);
    this.limits.budget.take(cost + at - start, "the file's JSON");
  }
}

/** Each piece is cut at a comma, and wrapped in the brackets that are open there. Damage is a `SyntaxError`. */
export function* parseInPieces(bytes: Uint8Array, limits: LimitCounter, pieceBytes = PIECE_BYTES): Steps<unknown> {
  const decoder = new TextDecoder();
  const text = (start: number, end: number) => decoder.decode(bytes.subarray(start, end));
  const scanner = new Scanner(bytes, limits);
  let [whole, opening, path]: [unknown, string, Path | undefined] = [undefined, '', undefined];
  for (;;) {
    const start = scanner.at;
    yield* scanner.advance(start + pieceBytes);
    const { open, at } = scanner;
    const isLast = at >= bytes.length;
    const closing = open.map(({ isList }) => (isList ? ']' : '}')).reverse();
    const piece: unknown = JSON.parse(opening + (isLast ? text(start, at) : text(start, at - 1) + closing.join('')));
    if (path) merge(whole, piece, path);
    else whole = piece;
    if (isLast) return whole;

    path = open
      .slice(0, -1)
      .map(({ isList, key, colon }) => (isList ? undefined : String(JSON.parse(text(key, colon)))));
    opening = path.map((key) => (key === undefined ? '[' : `{${JSON.stringify(key)}:`)).join('');
    opening += open[open.length - 1].isList ? '[' : '{';
  }
}

function merge(whole: unknown, piece: unknown, path: Path, depth = 0): void {
  const goesOn = depth < path.length;
  if (Array.isArray(whole) !== Array.isArray(piece) || typeof piece !== 'object' || piece === null)
    throw new SyntaxError('an object has two members of one name');
  if (Array.isArray(whole)) {
    const items = piece as unknown[];
    if (goesOn) merge(whole.at(-1), items[0], path, depth + 1);
    for (let i = goesOn ? 1 : 0; i < items.length; i++) whole.push(items[i]);
    return;
  }
  const members = whole as Record<string, unknown>;
  for (const [key, value] of Object.entries(piece) as [string, unknown][]) {
    if (goesOn && key === path[depth]) merge(members[key], value, path, depth + 1);
    // Assigning would take `__proto__` for the prototype.
    else Object.defineProperty(members, key, { value, enumerable: true, writable: true, configurable: true });
  }
}
