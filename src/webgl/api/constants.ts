// The constants of the two contexts. An extension's own stand with it.
import { WEBGL_1_CONSTANTS } from './constants-1.js';
import { ADDED_BY_WEBGL_2 } from './constants-2.js';

export { WEBGL_1_CONSTANTS };
export const GL = { ...WEBGL_1_CONSTANTS, ...ADDED_BY_WEBGL_2 } as const;
