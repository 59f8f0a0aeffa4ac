// Follows #if and its kin, to know which lines count.
import { type Position, Problem } from '../../problem.js';
import { MAX_NESTING } from '../limits.js';
import type { Scanner } from './scanner.js';
import { expectEnd } from './token.js';

interface Conditional {
  keyword: string;
  at: Position;
  /** `'seeking'` has taken no branch yet, and `'unreached'` lies within skipped lines. */
  state: 'taking' | 'seeking' | 'done' | 'unreached';
  hasElse: boolean;
}

export class Conditionals {
  isSkipping = false;
  private readonly open: Conditional[] = [];

  /** `holds` tells whether the condition on the scanner's line does. */
  constructor(
    private readonly scanner: Scanner,
    private readonly holds: (keyword: string) => boolean,
  ) {}

  /** Returns whether the directive on the scanner's line is a conditional one. */
  follow(keyword: string): boolean {
    const { open } = this;
    if (keyword === 'endif' || keyword === 'else' || keyword === 'elif') this.endBranch(keyword);
    else if (keyword === 'ifdef' || keyword === 'if' || keyword === 'ifndef') this.begin(keyword);
    else return false;
    this.isSkipping = open.length > 0 && open[open.length - 1].state !== 'taking';
    return true;
  }

  checkClosed(): void {
    const last = this.open.at(-1);
    if (last) throw new Problem(`this #${last.keyword} has no #endif`, last.at);
  }

  private get at(): Position {
    return this.scanner.placeOf(this.scanner.lineTokens[1]);
  }

  private begin(keyword: string): void {
    const { at } = this;
    if (this.open.length === MAX_NESTING)
      throw new Problem(`conditionals nest deeper than the limit of ${MAX_NESTING}`, at);
    const state = this.isSkipping ? 'unreached' : this.holds(keyword) ? 'taking' : 'seeking';
    this.open.push({ keyword, at, state, hasElse: false });
  }

  private endBranch(keyword: string): void {
    const { scanner } = this;
    const current = this.open.at(-1);
    if (!current) throw new Problem(`this #${keyword} has no #if`, this.at);
    const hasOperands = scanner.lineTokens.length > 2;
    if (hasOperands && keyword !== 'elif' && current.state !== 'unreached') expectEnd(scanner.directive(), 0);
    if (keyword === 'endif') {
      this.open.pop();
      return;
    }
    if (current.hasElse) throw new Problem(`#${keyword} cannot follow #else`, this.at);
    current.hasElse = keyword === 'else';
    if (current.state === 'taking') current.state = 'done';
    else if (current.state === 'seeking' && (current.hasElse || this.holds(keyword))) current.state = 'taking';
  }
}
