import { type Dialect, refuseIn100 } from '../dialect.js';
import { Problem } from '../error.js';
import type { Token } from '../preprocess/index.js';
import type { NodeOf } from './syntax.js';

const INTEGER = /^(?:0x([\da-f]+)|(0[0-7]*)|([1-9]\d*))(u?)$/i;
const FLOAT = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)f?$/i;

export function parseNumber({ text, at }: Token, dialect: Dialect): NodeOf<'literal'> {
  const float = FLOAT.exec(text);
  if (float && float[1] !== text) refuseIn100(dialect, "the suffix 'f'", at);
  if (float) return { kind: 'literal', at, scalar: 'float', value: Math.fround(Number(float[1])) };

  const integer = INTEGER.exec(text);
  const shown = text.slice(0, 60);
  if (!integer) throw new Problem(`'${shown}' is not a valid number${advice(shown)}`, at);
  const [, hexadecimal, octal, decimal, unsigned] = integer;
  if (unsigned) refuseIn100(dialect, "the suffix 'u'", at);
  const value = hexadecimal ? parseInt(hexadecimal, 16) : octal ? parseInt(octal, 8) : Number(decimal);
  if (value > 0xffffffff) throw new Problem(`the integer ${shown} does not fit in 32 bits`, at);
  return { kind: 'literal', at, scalar: unsigned ? 'uint' : 'int', value: unsigned ? value : value | 0 };
}

function advice(text: string): string {
  if (/^\d+f$/i.test(text)) return `; a float needs a point, as in ${text.slice(0, -1)}.0`;
  return /^0\d+u?$/i.test(text) ? '; a leading 0 makes it octal' : '';
}
