// The limits on memory and on sizes, and what is said when memory runs out.
import { describe } from './check.js';
import { isError } from './realm.js';

export class OutOfMemoryError extends RangeError {}

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;

export function checkMemoryLimit(limit: number | undefined): number {
  if (limit === undefined || (typeof limit === 'number' && limit > 0)) return limit ?? Infinity;
  throw new RangeError(`memoryLimit must be a positive number of bytes, not ${describe(limit)}`);
}

/** `limit` is the user's, or else `most` is all that there can be. */
export function outOfMemory(purpose: string, wanted: number, taken: number, limit: number, most = limit): Error {
  const room =
    limit <= most ? `the memory limit of ${Number((limit / 2 ** 20).toFixed(2))} MB` : `at most ${megabytes(most)}`;
  return new OutOfMemoryError(
    `Out of memory: ${purpose} needs ${megabytes(wanted)}, and ${megabytes(taken)} of ${room} are taken`,
  );
}

/** For an error from making a WebAssembly memory or instance. Any other is given back as it is. */
export function explainAddressSpace(cause: unknown): unknown {
  if (!isError(cause) || !/allocate.*memory|out of memory/i.test(cause.message) || cause instanceof OutOfMemoryError)
    return cause;
  return new OutOfMemoryError(
    'Out of address space: each WebAssembly memory reserves about 10 GB of it, though it uses little. If that is ' +
      'capped, lift the cap (ulimit -v unlimited) and use memoryLimit, or run Node with --disable-wasm-trap-handler',
    { cause },
  );
}

/** What a rasterizer takes. Loaders refuse more before they allocate it. */
export const MAX_VERTICES = 2 ** 26;
export const MAX_INDICES = 2 ** 28;
export const MAX_INSTANCES = 2 ** 24;
