// Which of the built-in functions each version of the language has.
import { type Dialect, Extension } from '../dialect.js';
import type { Stage } from '../error.js';
import type { Type } from '../types.js';
import { COMMON } from './common.js';
import { GEOMETRIC } from './geometric.js';
import { isBuiltinName } from './index.js';
import { RELATIONAL } from './relational.js';
import { DERIVATIVES, TEXTURES_100 } from './textures.js';

const IN_100 = new Set([
  ...'radians degrees sin cos tan asin acos atan pow exp log exp2 log2 sqrt inversesqrt'.split(' '),
  ...'abs sign floor ceil fract mod min max clamp mix step smoothstep matrixCompMult'.split(' '),
  ...Object.keys({ ...GEOMETRIC, ...RELATIONAL }),
]);

/** The extension that version 100 needs for a function, if any. */
export function extensionOf(name: string): Extension | undefined {
  if (Object.hasOwn(DERIVATIVES, name)) return Extension.derivatives;
  return Object.hasOwn(TEXTURES_100, name) && name.endsWith('EXT') ? Extension.textureLod : undefined;
}

export function hasBuiltin(dialect: Dialect, stage: Stage, name: string): boolean {
  if (!isBuiltinName(name)) return false;
  const isOldLookUp = Object.hasOwn(TEXTURES_100, name);
  if (dialect.version === 300) return !isOldLookUp;
  if (!dialect.strict) return true;
  const extension = extensionOf(name);
  if (extension) return dialect.enables(extension) && (stage === 'fragment' || name.includes('Grad'));
  return isOldLookUp ? stage === 'vertex' || !name.endsWith('Lod') : IN_100.has(name);
}

/** Version 100 has `abs`, `min`, `mix` and their kin for floats only. */
export const isOverloadOf100 = (name: string, types: readonly Type[]): boolean =>
  !Object.hasOwn(COMMON, name) || types.every((type) => type.kind === 'numeric' && type.scalar === 'float');
