// What the page and the race's worker tell each other.
import type { WorkloadName } from '../../../bench/workloads.js';

export type Lane = 'baseline' | 'single' | 'threaded';

export interface Entry {
  workload: WorkloadName;
  /** For the threaded lane. */
  threads: number;
  /** Asks for one frame, and no race. */
  isPreview: boolean;
}

export interface Picture {
  width: number;
  height: number;
  color: Uint8Array;
}

export type Report =
  | { kind: 'preview'; picture: Picture }
  | { kind: 'progress'; step: string; lane: Lane }
  | { kind: 'picture'; lane: Lane; threads: number; picture: Picture }
  | { kind: 'difference'; picture: Picture; summary: string }
  | { kind: 'time'; lane: Lane; milliseconds: number }
  | { kind: 'finished' }
  | { kind: 'failed'; reason: string };

export const lanesFor = (threads: number): Lane[] =>
  threads > 1 ? ['baseline', 'single', 'threaded'] : ['baseline', 'single'];

export function laneName(lane: Lane, threads?: number): string {
  if (lane === 'baseline') return 'JavaScript';
  const count = lane === 'single' ? 1 : (threads ?? 'all');
  return `WebAssembly, ${count} ${count === 1 ? 'thread' : 'threads'}`;
}
