import type { Subject } from '../api/call.js';
import { CLEARS } from './clears.js';
import { DRAWS } from './draw-calls.js';
import { FEEDBACK } from './feedback/calls.js';
import { MULTI_DRAW } from './multi-draw.js';
import { QUERIES } from './queries.js';
import { BLENDING } from './state/blending.js';
import { DEPTH_AND_STENCIL } from './state/depth-stencil.js';
import { RASTERIZING } from './state/rasterizing.js';
import { SWITCHES } from './state/switches.js';
import { SYNCS } from './syncs.js';

export const DRAWING_SUBJECTS: readonly Subject[] = [
  SWITCHES,
  RASTERIZING,
  DEPTH_AND_STENCIL,
  BLENDING,
  CLEARS,
  DRAWS,
  MULTI_DRAW,
  FEEDBACK,
  QUERIES,
  SYNCS,
];
