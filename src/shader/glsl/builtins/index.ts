// The built-in functions of GLSL ES: their signatures for the checker, and their code for the lowering.
import { remembered } from '../../../common/memoize.js';
import type { Stage } from '../error.js';
import type { Type } from '../types.js';
import { ANGLES } from './angles.js';
import { COMMON } from './common.js';
import type { Definition, Overload } from './definition.js';
import { EXPONENTIAL } from './exponential.js';
import { GEOMETRIC } from './geometric.js';
import { MATRIX } from './matrix.js';
import { PACKING } from './packing.js';
import { RELATIONAL } from './relational.js';
import { DERIVATIVES, TEXTURES } from './textures.js';

/** One overload. */
export interface BuiltinSignature extends Required<Overload>, Pick<Definition, 'lower'> {
  /** Whether a call with constant arguments is a constant expression. */
  isConstant: boolean;
}

const GROUPS = [ANGLES, EXPONENTIAL, COMMON, PACKING, GEOMETRIC, MATRIX, RELATIONAL, DERIVATIVES, TEXTURES];
const BUILTINS = new Map(GROUPS.flatMap((group) => Object.entries(group)));
/** Of the functions that have been asked for. */
const signatures = new Map<string, BuiltinSignature[]>();

function takes({ parameters }: Overload, types: readonly Type[]): boolean {
  if (parameters.length !== types.length) return false;
  for (let i = 0; i < types.length; i++) if (parameters[i] !== types[i]) return false;
  return true;
}

function listSignatures(name: string): BuiltinSignature[] {
  const { overloads, lower } = BUILTINS.get(name) as Definition;
  return overloads.map(({ result, parameters, fragmentOnly = false, outArgs = [], constantArgs = [] }) => {
    const isConstant = outArgs.length === 0 && !(name in TEXTURES);
    return { result, parameters, fragmentOnly, outArgs, constantArgs, isConstant, lower };
  });
}

export const isBuiltinName = (name: string): boolean => BUILTINS.has(name);

/** The overload that takes exactly these types, if the stage has one. */
export function findBuiltin(name: string, types: readonly Type[], stage: Stage): BuiltinSignature | undefined {
  if (!isBuiltinName(name)) return undefined;
  const found = remembered(signatures, name, listSignatures).find((signature) => takes(signature, types));
  return found?.fragmentOnly && stage !== 'fragment' ? undefined : found;
}
