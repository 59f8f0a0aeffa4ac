export const MAX_UNIFORM_BUFFER_BINDINGS = 32;
export const UNIFORM_BUFFER_OFFSET_ALIGNMENT = 16;
export const MAX_FEEDBACK_BUFFERS = 4;
/** What a GLint can report. */
export const MAX_BUFFER_BYTES = 2 ** 31 - 1;
export const MAX_ATTRIBUTE_STRIDE = 255;
