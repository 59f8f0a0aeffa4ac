// The calls about the locations of a program's inputs and outputs.
import { MAX_INPUTS } from '../../device/index.js';
import { isWebGlName } from '../../shader/glsl/limits.js';
import { type CallGroup, call } from '../api/call.js';
import { invalidOperation, invalidValue } from '../api/errors.js';
import { DOMString, GLuint } from '../api/idl.js';
import { checkNotFreed } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { activeAt, activeInfo, checkName, splitIndex } from './reflection.js';
import type { Executable } from './executable.js';
import { Program, type ProgramObject, lookUpCall } from './program-object.js';

function bindAttribLocation(context: Context, program: ProgramObject, location: number, name: string): void {
  const { boundLocations } = checkNotFreed(context, program);
  checkName(context, name);
  if (name.startsWith('gl_') || isWebGlName(name)) invalidOperation('the name is reserved');
  if (location >= MAX_INPUTS) invalidValue(`the locations of attributes end at ${MAX_INPUTS - 1}`);
  boundLocations.set(name, location);
}

function getActiveAttrib(context: Context, program: ProgramObject, index: number) {
  const { name, type } = activeAt(checkNotFreed(context, program).executable?.attributes, index, 'attribute');
  return activeInfo(name, type);
}

function findOutput({ program }: Executable, name: string): number | undefined {
  if (name.startsWith('gl_')) return undefined;
  const { base, index } = splitIndex(name);
  const output = program.outputs.filter(({ variable }) => variable.name === base).at(index ?? 0);
  return index === undefined || output?.variable.type.kind === 'array' ? output?.location : undefined;
}

export const ATTRIBUTE_LOCATIONS: CallGroup = {
  both: {
    bindAttribLocation: call([Program, GLuint, DOMString], bindAttribLocation),
    getActiveAttrib: call([Program, GLuint], getActiveAttrib, null),
    getAttribLocation: lookUpCall(
      -1,
      ({ attributes }, wanted) => attributes.find(({ name }) => name === wanted)?.location,
    ),
  },
  webgl2: { getFragDataLocation: lookUpCall(-1, findOutput) },
};
