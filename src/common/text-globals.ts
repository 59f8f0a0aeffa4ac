// The build puts these in the place of the globals, for bundled libraries too. Some make one as they are imported, so
// where there is no such class at all, an empty one lets drawing go on.
import { findGlobal } from './realm.js';

export const TextDecoder = findGlobal('TextDecoder') ?? class {};
export const TextEncoder = findGlobal('TextEncoder') ?? class {};
