// Where each record of a group keeps the values that last from one sweep to another.
import { FRAGMENT_BYTES } from '../../../device/generated/layout.js';
import { remembered } from '../../../common/memoize.js';
import type { Address, Instruction } from '../node.js';

/** Records are as far apart as fragments, so that the core's filters take either. What does not fit goes to a further bank. */
const BANK_VECTORS = FRAGMENT_BYTES / 16;
/** The first vector has the record's loop budget. */
export const BUDGET_OFFSET = 0;

/** One value, or the vectors of a look-up's request. */
export class Cell {
  /** The last sweep that needs it. */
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

  /** Its offset is right once the cell has settled. */
  access(kind: 'load' | 'store', vector = 0): Instruction & Address {
    const access = { kind, base: 'carried', offset: vector * 16 } as const;
    this.accesses.push(access);
    return access;
  }

  settle(groupSize: number): void {
    const bank = Math.floor(this.place / BANK_VECTORS);
    for (const access of this.accesses) access.offset += this.place * 16 + bank * (groupSize - 1) * FRAGMENT_BYTES;
  }
}

const banksFor = (vectors: number): number => Math.ceil(vectors / BANK_VECTORS);

/** Gives each cell a place, which it shares with others whose time is over. Returns how many banks they take. */
export function arrangeCells(cells: readonly Cell[]): number {
  const byEnd = [...cells].sort((a, b) => a.last - b.last);
  const free = new Map<number, number[]>();
  let [top, ended] = [1, 0];
  for (const cell of [...cells].sort((a, b) => a.first - b.first)) {
    for (; byEnd[ended].last < cell.first; ended++)
      remembered(free, byEnd[ended].vectors, () => []).push(byEnd[ended].place);
    cell.place = free.get(cell.vectors)?.pop() ?? 0;
    if (cell.place) continue;
    const fits = (top % BANK_VECTORS) + cell.vectors <= BANK_VECTORS;
    cell.place = fits ? top : banksFor(top) * BANK_VECTORS;
    top = cell.place + cell.vectors;
  }
  return banksFor(top);
}
