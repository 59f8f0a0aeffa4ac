// How a stage divides its thread's scratch memory.
import { SampleRequest } from '../../device/generated/layout.js';

export const REQUEST_OFFSET = 0;
/** One vector, through which invariant values pass. */
export const PIN_OFFSET = REQUEST_OFFSET + Math.ceil(SampleRequest.BYTES / 16) * 16;
export const ARRAYS_OFFSET = PIN_OFFSET + 16;
