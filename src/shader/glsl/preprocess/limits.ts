/** In UTF-16 code units. */
export const MAX_SOURCE_LENGTH = 1 << 20;
/** Of conditionals, of macros within macros, and of a directive's expression. */
export const MAX_NESTING = 256;
/** The tokens that one shader's macros may produce or take as arguments, counted at every level. */
export const MAX_EXPANDED_TOKENS = 1 << 20;
