// Gives spilled values their slots by linear scan, and lays out a stage's scratch memory: the tables, then each quad's
// arrays, then each quad's spill slots.
import { remembered } from '../../common/memoize.js';
import { BATCH_QUADS, FRAGMENT_BYTES, PROGRAM_MEMORY_BYTES } from '../../device/generated/layout.js';
import { type Graph, tooLarge } from '../ir/graph.js';
import type { Address, Instruction } from '../ir/node.js';

/**
 * Quads' slots are as far apart as fragments, so the core's samplers can read either. What does not fit goes to a
 * further bank.
 */
const BANK_VECTORS = FRAGMENT_BYTES / 16;
/** The first vector holds the quad's loop budget. */
export const BUDGET_OFFSET = 0;

/** One value, or the vectors of a look-up's request. */
export class SpillSlot {
  /** The last segment that needs it. */
  last: number;
  /** In vectors, over all banks. */
  place = 0;
  private readonly accesses: Address[] = [];

  constructor(
    readonly first: number,
    readonly vectors: number,
  ) {
    this.last = first;
  }

  /** Its offset is final once `resolve` has run. */
  access(kind: 'load' | 'store', vector = 0): Instruction & Address {
    const access = { kind, base: 'spills', offset: vector * 16 } as const;
    this.accesses.push(access);
    return access;
  }

  resolve(batchSize: number): void {
    const bank = Math.floor(this.place / BANK_VECTORS);
    for (const access of this.accesses) access.offset += this.place * 16 + bank * (batchSize - 1) * FRAGMENT_BYTES;
  }
}

const banksFor = (vectors: number): number => Math.ceil(vectors / BANK_VECTORS);

/** Slots whose live ranges do not overlap share a place. Returns how many banks they take. */
function assignPlaces(slots: readonly SpillSlot[]): number {
  const byEnd = [...slots].sort((a, b) => a.last - b.last);
  const free = new Map<number, number[]>();
  let [top, ended] = [1, 0];
  for (const slot of [...slots].sort((a, b) => a.first - b.first)) {
    for (; byEnd[ended].last < slot.first; ended++)
      remembered(free, byEnd[ended].vectors, () => []).push(byEnd[ended].place);
    slot.place = free.get(slot.vectors)?.pop() ?? 0;
    if (slot.place) continue;
    const fits = (top % BANK_VECTORS) + slot.vectors <= BANK_VECTORS;
    slot.place = fits ? top : banksFor(top) * BANK_VECTORS;
    top = slot.place + slot.vectors;
  }
  return banksFor(top);
}

/** The core takes requests four at a time, and so reads past the last. */
const OVERRUN_BYTES = 3 * FRAGMENT_BYTES;

/** The first quad's offset, and the distance to the next quad's. */
export interface StridedAddress {
  offset: number;
  stride: number;
}

export interface ScratchLayout {
  batchSize: number;
  arrays: StridedAddress;
  spills: StridedAddress;
}

const toCacheLines = (bytes: number): number => Math.ceil(bytes / 64) * 64;

/** Chooses the largest batch that fits, and gives the slots their addresses. */
export function layOutScratch(graph: Graph, slots: readonly SpillSlot[], maxBatchSize: number): ScratchLayout {
  const [offset, arrayBytes] = [toCacheLines(graph.tableBytes), toCacheLines(graph.arrayBytes)];
  // In a single segment each quad is done before the next begins, so all can use the same memory.
  if (slots.length === 0)
    return {
      batchSize: BATCH_QUADS,
      arrays: { offset, stride: 0 },
      spills: { offset: offset + arrayBytes, stride: 0 },
    };

  const banks = assignPlaces(slots);
  const fitting = (PROGRAM_MEMORY_BYTES - OVERRUN_BYTES - offset) / (arrayBytes + banks * FRAGMENT_BYTES);
  const batchSize = Math.min(maxBatchSize, Math.floor(fitting));
  if (batchSize < 1) throw tooLarge(graph.at);
  for (const slot of slots) slot.resolve(batchSize);
  return {
    batchSize,
    arrays: { offset, stride: arrayBytes },
    spills: { offset: offset + batchSize * arrayBytes, stride: FRAGMENT_BYTES },
  };
}
