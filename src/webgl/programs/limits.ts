// The limits of shaders, as `getParameter` gives them.
import * as glsl from '../../shader/glsl/limits.js';
import type { Subject } from '../api/call.js';
import { GL } from '../api/constants.js';
import { sinceWebGL2 } from '../api/parameters.js';

const UNIFORM_COMPONENTS = 4 * glsl.MAX_UNIFORM_VECTORS;
const COMBINED_COMPONENTS = UNIFORM_COMPONENTS + (glsl.MAX_STAGE_BLOCKS * glsl.MAX_BLOCK_BYTES) / 4;

export const LIMITS: Subject = {
  parameters: {
    [GL.MAX_VERTEX_UNIFORM_VECTORS]: () => glsl.MAX_UNIFORM_VECTORS,
    [GL.MAX_FRAGMENT_UNIFORM_VECTORS]: () => glsl.MAX_UNIFORM_VECTORS,
    [GL.MAX_VARYING_VECTORS]: () => glsl.MAX_VARYING_VECTORS,
    ...sinceWebGL2({
      [GL.MAX_VERTEX_UNIFORM_COMPONENTS]: () => UNIFORM_COMPONENTS,
      [GL.MAX_FRAGMENT_UNIFORM_COMPONENTS]: () => UNIFORM_COMPONENTS,
      [GL.MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS]: () => COMBINED_COMPONENTS,
      [GL.MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS]: () => COMBINED_COMPONENTS,
      [GL.MAX_VARYING_COMPONENTS]: () => glsl.MAX_VARYING_COMPONENTS,
      [GL.MAX_VERTEX_OUTPUT_COMPONENTS]: () => glsl.MAX_VARYING_COMPONENTS,
      [GL.MAX_FRAGMENT_INPUT_COMPONENTS]: () => glsl.MAX_VARYING_COMPONENTS,
      [GL.MAX_VERTEX_UNIFORM_BLOCKS]: () => glsl.MAX_STAGE_BLOCKS,
      [GL.MAX_FRAGMENT_UNIFORM_BLOCKS]: () => glsl.MAX_STAGE_BLOCKS,
      [GL.MAX_COMBINED_UNIFORM_BLOCKS]: () => 2 * glsl.MAX_STAGE_BLOCKS,
      [GL.MAX_UNIFORM_BLOCK_SIZE]: () => glsl.MAX_BLOCK_BYTES,
      [GL.MIN_PROGRAM_TEXEL_OFFSET]: () => glsl.MIN_TEXEL_OFFSET,
      [GL.MAX_PROGRAM_TEXEL_OFFSET]: () => glsl.MAX_TEXEL_OFFSET,
    }),
  },
};
