import type { Subject } from '../api/call.js';
import { FORMAT_EXTENSIONS } from '../formats/extensions.js';
import { PIXEL_STORE } from '../pixels/pixel-store.js';
import { COMPRESSED_UPLOADS } from './images/compressed.js';
import { COPIES } from './images/copy.js';
import { TEXTURE_STORAGE } from './images/storage.js';
import { UPLOADS } from './images/upload-calls.js';
import { TEXTURE_OBJECTS } from './objects.js';
import { SAMPLERS } from './samplers.js';
import { ANISOTROPY } from './sampling.js';

export { TextureState } from './texture-state.js';

export const TEXTURE_SUBJECTS: readonly Subject[] = [
  TEXTURE_OBJECTS,
  SAMPLERS,
  ANISOTROPY,
  PIXEL_STORE,
  UPLOADS,
  COMPRESSED_UPLOADS,
  COPIES,
  TEXTURE_STORAGE,
  FORMAT_EXTENSIONS,
];
