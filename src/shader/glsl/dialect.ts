// Which language a shader is in, and whose rules it is held to.
import { type Position, Problem } from '../problem.js';

export type Version = 100 | 300;

export const Extension = {
  derivatives: 'GL_OES_standard_derivatives',
  fragDepth: 'GL_EXT_frag_depth',
  textureLod: 'GL_EXT_shader_texture_lod',
  drawBuffers: 'GL_EXT_draw_buffers',
  multiDraw: 'GL_ANGLE_multi_draw',
  clipDistance: 'GL_ANGLE_clip_cull_distance',
} as const;
export type Extension = (typeof Extension)[keyof typeof Extension];

/** The context that a shader is compiled for. */
export interface WebGlRules {
  version: 1 | 2;
  /** Those that shaders may ask for. */
  extensions: readonly Extension[];
}

export interface Dialect {
  readonly version: Version;
  /** Without it, some of what desktop GLSL does is allowed, and version 100 has the operators and functions of 300. */
  readonly strict: boolean;
  readonly webgl: WebGlRules | undefined;
  /** After `#pragma STDGL invariant(all)`. */
  readonly hasInvariantOutputs: boolean;
  enables(extension: Extension): boolean;
}

/** Whether what GLSL ES 3.00 added must be refused. */
export const isHeldTo100 = ({ version, strict }: Dialect): boolean => strict && version === 100;

export function refuseIn100(dialect: Dialect, what: string, at: Position): void {
  if (isHeldTo100(dialect)) throw new Problem(`${what} needs '#version 300 es'`, at);
}

/** Whether loops and indices are limited to the forms in Appendix A of GLSL ES 1.00. */
export const hasSimpleLoops = ({ version, webgl }: Dialect): boolean => version === 100 && webgl !== undefined;
