import type { Subject } from '../api/call.js';
import { ATTRIBUTES } from './attributes.js';
import { FEEDBACK_VARYINGS } from './feedback-varyings.js';
import { LIMITS } from './limits.js';
import { PROGRAMS } from './programs.js';
import { SHADERS } from './shaders.js';
import { BLOCKS } from './uniforms/blocks.js';
import { UNIFORM_QUERIES } from './uniforms/queries.js';
import { UNIFORM_SETTERS } from './uniforms/setters.js';

export type { Executable } from './executable.js';
export type { ProgramObject } from './program-object.js';
export { ProgramState } from './program-state.js';

export const PROGRAM_SUBJECTS: readonly Subject[] = [
  SHADERS,
  PROGRAMS,
  ATTRIBUTES,
  FEEDBACK_VARYINGS,
  UNIFORM_SETTERS,
  UNIFORM_QUERIES,
  BLOCKS,
  LIMITS,
];
