// The compiler's limits. WebGL reports most of them, its shaders read them as constants, and linking checks them.
import { MAX_VARYINGS } from '../../device/generated/layout.js';

export const MIN_TEXEL_OFFSET = -8;
export const MAX_TEXEL_OFFSET = 7;
/** One slot is kept for a point's size. */
export const MAX_VARYING_COMPONENTS = MAX_VARYINGS - 1;
export const MAX_VARYING_VECTORS = MAX_VARYING_COMPONENTS / 4;
/** These three hold for each stage. */
export const MAX_UNIFORM_VECTORS = 4096;
export const MAX_STAGE_SAMPLERS = 32;
export const MAX_STAGE_BLOCKS = 12;
export const MAX_TEXTURE_UNITS = 2 * MAX_STAGE_SAMPLERS;
export const MAX_CLIP_DISTANCES = 8;
export const MAX_BLOCK_BYTES = 1 << 16;
/** Of a vertex, in one buffer of transform feedback. */
export const MAX_INTERLEAVED_COMPONENTS = 64;
export const MAX_SEPARATE_COMPONENTS = 4;

/** Of a token, and of a name that is passed to a context. */
export const longestName = (webglVersion: 1 | 2 = 2): number => (webglVersion === 1 ? 256 : 1024);
export const isWebGlName = (name: string): boolean => name.startsWith('webgl_') || name.startsWith('_webgl_');

/** In UTF-16 code units. */
export const MAX_SOURCE_LENGTH = 1 << 20;
/** In the preprocessor: of conditionals, of macros within macros, and of a directive's expression. */
export const MAX_NESTING = 256;
/** The tokens that one shader's macros may produce or take as arguments, counted at every level. */
export const MAX_EXPANDED_TOKENS = 1 << 20;
