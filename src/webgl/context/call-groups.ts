import type { CallGroup } from '../api/call.js';
import { VERTEX_ATTRIBUTES } from '../buffers/attributes.js';
import { BINDINGS } from '../buffers/bindings.js';
import { CONTENTS } from '../buffers/contents.js';
import { VERTEX_ARRAYS } from '../buffers/vertex-arrays.js';
import { CANVAS_CALLS } from '../canvas/calls.js';
import { CLEARS } from '../drawing/clears.js';
import { DRAWS } from '../drawing/draw-calls.js';
import { FEEDBACK } from '../drawing/feedback/calls.js';
import { MULTI_DRAW } from '../drawing/multi-draw.js';
import { QUERIES } from '../drawing/queries.js';
import { BLENDING } from '../drawing/state/blending.js';
import { DEPTH_AND_STENCIL } from '../drawing/state/depth-stencil.js';
import { RASTERIZATION } from '../drawing/state/rasterization.js';
import { CAPABILITIES } from '../drawing/state/capabilities.js';
import { SYNCS } from '../drawing/syncs.js';
import { FORMAT_EXTENSIONS } from '../formats/extensions.js';
import { BLIT } from '../framebuffers/blit.js';
import { FRAMEBUFFER_OBJECTS } from '../framebuffers/objects.js';
import { FRAMEBUFFER_QUERIES } from '../framebuffers/queries.js';
import { READ_PIXELS } from '../framebuffers/read-pixels.js';
import { RENDERBUFFERS } from '../framebuffers/renderbuffers.js';
import { BUFFER_SELECTION } from '../framebuffers/selection.js';
import { PIXEL_STORE } from '../pixels/pixel-store.js';
import { ATTRIBUTE_LOCATIONS } from '../programs/attributes.js';
import { FEEDBACK_VARYINGS, PROGRAMS } from '../programs/programs.js';
import { LIMITS, SHADERS } from '../programs/shaders.js';
import { BLOCKS } from '../programs/uniforms/blocks.js';
import { UNIFORM_QUERIES } from '../programs/uniforms/queries.js';
import { UNIFORM_SETTERS } from '../programs/uniforms/setters.js';
import { COMPRESSED_UPLOADS } from '../textures/images/compressed.js';
import { COPIES } from '../textures/images/copy.js';
import { TEXTURE_STORAGE } from '../textures/images/storage.js';
import { UPLOADS } from '../textures/images/upload-calls.js';
import { TEXTURE_OBJECTS } from '../textures/objects.js';
import { SAMPLERS } from '../textures/samplers.js';
import { ANISOTROPY } from '../textures/sampling.js';
import { GENERAL } from './general.js';
import { LOSS } from './loss.js';

/** All that a context can do. */
export const CALL_GROUPS: readonly CallGroup[] = [
  GENERAL,
  LOSS,
  CANVAS_CALLS,
  BINDINGS,
  CONTENTS,
  VERTEX_ATTRIBUTES,
  VERTEX_ARRAYS,
  CAPABILITIES,
  RASTERIZATION,
  DEPTH_AND_STENCIL,
  BLENDING,
  CLEARS,
  DRAWS,
  MULTI_DRAW,
  FEEDBACK,
  QUERIES,
  SYNCS,
  SHADERS,
  PROGRAMS,
  ATTRIBUTE_LOCATIONS,
  FEEDBACK_VARYINGS,
  UNIFORM_SETTERS,
  UNIFORM_QUERIES,
  BLOCKS,
  LIMITS,
  TEXTURE_OBJECTS,
  SAMPLERS,
  ANISOTROPY,
  PIXEL_STORE,
  UPLOADS,
  COMPRESSED_UPLOADS,
  COPIES,
  TEXTURE_STORAGE,
  FORMAT_EXTENSIONS,
  FRAMEBUFFER_OBJECTS,
  RENDERBUFFERS,
  BUFFER_SELECTION,
  FRAMEBUFFER_QUERIES,
  READ_PIXELS,
  BLIT,
];
