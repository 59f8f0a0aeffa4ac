// Errors for an image that cannot be decoded. Each names one cause.
import { OutOfMemoryError } from '../../common/memory.js';
import { causeOf } from '../messages.js';

class ImageError extends Error {}

export const cutShort = (format: string): Error => new ImageError(`the ${format} image is cut short`);

export const damaged = (format: string, detail: string, cause?: unknown): Error =>
  new ImageError(`the ${format} image is damaged${detail && `: ${detail}`}`, { cause });

/** `trait` completes "the image …". */
export const unsupported = (format: string, trait: string): Error =>
  new ImageError(`the ${format} image ${trait}, which is not supported`);

export const cannotStart = (cause: unknown): Error =>
  cause instanceof OutOfMemoryError
    ? cause
    : new ImageError(`its decoder could not start: ${causeOf(cause)}`, { cause });

/** For what a decoder threw. A lack of memory is no fault of the image. */
export function explainFailure(format: string, cause: unknown, isCutShort = false): Error {
  if (cause instanceof ImageError || cause instanceof OutOfMemoryError) return cause;
  if (/allocation failed/i.test(causeOf(cause)))
    return new OutOfMemoryError(`Out of memory: the system has no room for the ${format} image`, { cause });
  return isCutShort ? cutShort(format) : damaged(format, '', cause);
}

/** For reading from a `DataView`, which throws a `RangeError` past its end. */
export function readOrCutShort<Result>(format: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw explainFailure(format, cause, cause instanceof RangeError);
  }
}
