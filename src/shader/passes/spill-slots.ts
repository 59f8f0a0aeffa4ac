// Gives spilled values their slots by linear scan, and lays out a stage's scratch memory: the tables, the invariant
// values, each quad's arrays, and each quad's spill slots.
import { remembered } from '../../common/memoize.js';
import { FRAGMENT_BYTES, PROGRAM_MEMORY_BYTES } from '../../device/generated/layout.js';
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

  /** The quads of a batch share the first one's slot if the `base` is theirs. */
  constructor(
    readonly first: number,
    readonly vectors: number,
    private readonly base: 'spills' | 'batch',
  ) {
    this.last = first;
  }

  /** Its offset is final once `resolve` has run. */
  access(kind: 'load' | 'store', vector = 0): Instruction & Address {
    const access = { kind, base: this.base, offset: vector * 16 } as const;
    this.accesses.push(access);
    return access;
  }

  resolve(batchSize: number): void {
    const bank = Math.floor(this.place / BANK_VECTORS);
    for (const access of this.accesses) access.offset += this.place * 16 + bank * (batchSize - 1) * FRAGMENT_BYTES;
  }
}

const banksFor = (vectors: number): number => Math.ceil(vectors / BANK_VECTORS);

/** Takes places from `top` on, and returns the next free one. Slots whose live ranges do not overlap share a place. */
function assignPlaces(top: number, slots: readonly SpillSlot[]): number {
  const byEnd = [...slots].sort((a, b) => a.last - b.last);
  const free = new Map<number, number[]>();
  let ended = 0;
  for (const slot of [...slots].sort((a, b) => a.first - b.first)) {
    for (; byEnd[ended].last < slot.first; ended++)
      remembered(free, byEnd[ended].vectors, () => []).push(byEnd[ended].place);
    slot.place = free.get(slot.vectors)?.pop() ?? 0;
    if (slot.place) continue;
    const fits = (top % BANK_VECTORS) + slot.vectors <= BANK_VECTORS;
    slot.place = fits ? top : banksFor(top) * BANK_VECTORS;
    top = slot.place + slot.vectors;
  }
  return top;
}

/** The core takes requests four at a time, and so reads past the last. */
const OVERRUN_BYTES = 3 * FRAGMENT_BYTES;

/** More would crowd the cache, and so take a word each. */
const MAX_INVARIANT_VECTORS = 1024;

/** The offset of the first, and the distance to the next. */
export interface StridedAddress {
  offset: number;
  stride: number;
}

export interface ScratchLayout {
  batchSize: number;
  invariants: StridedAddress;
  arrays: StridedAddress;
  spills: StridedAddress;
}

const toCacheLines = (bytes: number): number => Math.ceil(bytes / 64) * 64;

export interface SpillingFunction {
  graph: Graph;
  slots: readonly SpillSlot[];
}

/** Chooses the largest batch that fits, and gives the slots their addresses. `width` quads run in lockstep. */
export function layOutScratch(
  functions: readonly SpillingFunction[],
  width: number,
  maxBatchSize: number,
): ScratchLayout {
  const { scratch, at } = functions.at(-1)!.graph;
  const count = functions.reduce((sum, { graph }) => sum + graph.prologue.length + graph.constants.size, 0);
  const invariants = { offset: toCacheLines(scratch.tableBytes), stride: count > MAX_INVARIANT_VECTORS ? 4 : 16 };
  const [offset, arrayBytes] = [
    invariants.offset + toCacheLines(invariants.stride * count),
    toCacheLines(scratch.arrayBytes),
  ];
  const slots = functions.flatMap((each) => each.slots);
  const isOneSegment = slots.length === 0 && functions.length === 1;
  const stride = isOneSegment ? 0 : FRAGMENT_BYTES;
  const banks = banksFor(functions.reduce((top, each) => assignPlaces(top, each.slots), 1));
  const fitting = (PROGRAM_MEMORY_BYTES - OVERRUN_BYTES - offset) / (arrayBytes + banks * stride);
  // In a single segment each quad is done before the next begins, so the next can use its arrays, which are in the cache.
  const batchSize = Math.min(isOneSegment && arrayBytes > 0 ? width : maxBatchSize, Math.floor(fitting));
  if (!(batchSize >= 1)) throw tooLarge(at);
  for (const slot of slots) slot.resolve(batchSize);
  return {
    batchSize,
    invariants,
    arrays: { offset, stride: arrayBytes },
    spills: { offset: offset + batchSize * arrayBytes, stride },
  };
}
