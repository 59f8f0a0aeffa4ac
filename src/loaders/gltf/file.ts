import type { GLTF } from '@gltf-transform/core';
import type { ReadContext } from '../types.js';
import type { Accessors } from './accessors.js';
import type { Tally } from './limits.js';
import type { ViewReader } from './resources.js';

/** A file whose references and sizes have been checked. */
export interface OpenFile {
  json: GLTF.IGLTF;
  readView: ViewReader;
  accessors: Accessors;
  tally: Tally;
  context: ReadContext;
}
