import type { Subject } from '../api/call.js';
import { BUFFER_SUBJECTS } from '../buffers/index.js';
import { CANVAS_SUBJECTS } from '../canvas/subjects.js';
import { DRAWING_SUBJECTS } from '../drawing/index.js';
import { FRAMEBUFFER_SUBJECTS } from '../framebuffers/index.js';
import { PROGRAM_SUBJECTS } from '../programs/index.js';
import { TEXTURE_SUBJECTS } from '../textures/index.js';
import { GENERAL } from './general.js';
import { LOSS } from './loss.js';

/** All that a context can do. */
export const SUBJECTS: readonly Subject[] = [
  GENERAL,
  LOSS,
  ...CANVAS_SUBJECTS,
  ...BUFFER_SUBJECTS,
  ...DRAWING_SUBJECTS,
  ...PROGRAM_SUBJECTS,
  ...TEXTURE_SUBJECTS,
  ...FRAMEBUFFER_SUBJECTS,
];
