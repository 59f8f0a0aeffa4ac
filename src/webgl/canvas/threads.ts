import { checkInteger } from '../../common/check.js';
import { MAX_THREADS } from '../../device/index.js';

export const checkThreads = (threads: number | undefined): number | undefined =>
  threads === undefined ? undefined : checkInteger('threads', threads, 1, MAX_THREADS);
