import type { Subject } from '../api/call.js';
import { ATTRIBUTES } from './attributes.js';
import { BINDINGS } from './bindings.js';
import { CONTENTS } from './contents.js';
import { VERTEX_ARRAYS } from './vertex-arrays.js';

export const BUFFER_SUBJECTS: readonly Subject[] = [BINDINGS, CONTENTS, ATTRIBUTES, VERTEX_ARRAYS];
