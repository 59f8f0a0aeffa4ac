// The names by which calls ask for a program's variables.
import { longestName } from '../../shader/glsl/limits.js';
import { invalidValue } from '../api/errors.js';
import { DOMString, sequence } from '../api/idl.js';
import type { Context } from '../context/context.js';

/** Printable ASCII and white space, but for `"`, `$`, `'`, `@`, a backslash and a backquote. */
const OUTSIDE_GLSL = /[^\t-\r -~]|["$'@\\`]/;
const LAST_INDEX = /^(.+)\[(\d+)\]$/;

export const Names = sequence(DOMString);

export function checkName({ version }: Context, name: string): void {
  if (name.length > longestName(version)) invalidValue(`the name is longer than ${longestName(version)} characters`);
  if (OUTSIDE_GLSL.test(name)) invalidValue('the name has a character that GLSL lacks');
}

/** `lights[1].colors[2]` is element 2 of `lights[1].colors`. */
export function splitIndex(name: string): { base: string; index: number | undefined } {
  const match = LAST_INDEX.exec(name);
  return match ? { base: match[1], index: Number(match[2]) } : { base: name, index: undefined };
}
