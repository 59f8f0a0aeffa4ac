import type { Subject } from '../api/call.js';
import { BLIT } from './blit.js';
import { FRAMEBUFFER_OBJECTS } from './objects.js';
import { FRAMEBUFFER_QUERIES } from './queries.js';
import { READ_PIXELS } from './read-pixels.js';
import { RENDERBUFFERS } from './renderbuffers.js';
import { BUFFER_SELECTION } from './selection.js';

export { FramebufferState } from './framebuffer-state.js';

export const FRAMEBUFFER_SUBJECTS: readonly Subject[] = [
  FRAMEBUFFER_OBJECTS,
  RENDERBUFFERS,
  BUFFER_SELECTION,
  FRAMEBUFFER_QUERIES,
  READ_PIXELS,
  BLIT,
];
