import { checkInteger } from '../../check.js';

const MAX_THREADS = 64;

export const checkThreads = (threads: number | undefined): number | undefined =>
  threads === undefined ? undefined : checkInteger('threads', threads, 1, MAX_THREADS);
