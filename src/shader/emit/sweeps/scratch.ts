// How a stage divides its thread's scratch memory: the tables, and then each record's arrays and cells.
import { BATCH_QUADS, FRAGMENT_BYTES, PROGRAM_MEMORY_BYTES } from '../../../device/generated/layout.js';
import { type Cell, arrangeCells } from './cells.js';
import { type Graph, tooLarge } from '../graph.js';

/** The core takes requests four at a time, and so reads past the last. */
const OVERRUN_BYTES = 3 * FRAGMENT_BYTES;

/** Where the first record has something, and how much further on the next has it. */
export interface Spread {
  offset: number;
  stride: number;
}

export interface Grouping {
  groupSize: number;
  arrays: Spread;
  carried: Spread;
}

const toLines = (bytes: number): number => Math.ceil(bytes / 64) * 64;

/** Chooses how many records go through the sweeps together, and gives the cells their addresses. */
export function planGroups(graph: Graph, cells: readonly Cell[], mostRecords: number): Grouping {
  const [offset, arrayBytes] = [toLines(graph.tableBytes), toLines(graph.arrayBytes)];
  // In a single sweep each record is done before the next begins, so all can use the same memory.
  if (cells.length === 0)
    return {
      groupSize: BATCH_QUADS,
      arrays: { offset, stride: 0 },
      carried: { offset: offset + arrayBytes, stride: 0 },
    };

  const banks = arrangeCells(cells);
  const fitting = (PROGRAM_MEMORY_BYTES - OVERRUN_BYTES - offset) / (arrayBytes + banks * FRAGMENT_BYTES);
  const groupSize = Math.min(mostRecords, Math.floor(fitting));
  if (groupSize < 1) throw tooLarge(graph.at);
  for (const cell of cells) cell.settle(groupSize);
  return {
    groupSize,
    arrays: { offset, stride: arrayBytes },
    carried: { offset: offset + groupSize * arrayBytes, stride: FRAGMENT_BYTES },
  };
}
