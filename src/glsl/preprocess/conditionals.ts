// Follows #if and its kin, to know which lines count.
import { Problem } from '../error.js';
import { MAX_NESTING } from './limits.js';
import { type Directive, type Lexeme, expectEnd } from './token.js';

interface Conditional {
  opening: Lexeme;
  /** `'seeking'` has taken no branch yet, and `'unreached'` lies within skipped lines. */
  state: 'taking' | 'seeking' | 'done' | 'unreached';
  hasElse: boolean;
}

export class Conditionals {
  private readonly open: Conditional[] = [];

  constructor(private readonly holds: (condition: Directive) => boolean) {}

  get isSkipping(): boolean {
    return this.open.length > 0 && this.open[this.open.length - 1].state !== 'taking';
  }

  /** Returns whether the directive was a conditional one. */
  follow(directive: Directive): boolean {
    const { text } = directive.name;
    if (text === 'if' || text === 'ifdef' || text === 'ifndef') this.begin(directive);
    else if (text === 'elif' || text === 'else' || text === 'endif') this.endBranch(directive);
    else return false;
    return true;
  }

  checkClosed(): void {
    const opening = this.open.at(-1)?.opening;
    if (opening) throw new Problem(`this #${opening.text} has no #endif`, opening.at);
  }

  private begin(directive: Directive): void {
    if (this.open.length === MAX_NESTING)
      throw new Problem(`conditionals nest deeper than the limit of ${MAX_NESTING}`, directive.name.at);
    const state = this.isSkipping ? 'unreached' : this.holds(directive) ? 'taking' : 'seeking';
    this.open.push({ opening: directive.name, state, hasElse: false });
  }

  private endBranch(directive: Directive): void {
    const { text, at } = directive.name;
    const current = this.open.at(-1);
    if (!current) throw new Problem(`this #${text} has no #if`, at);
    if (text !== 'elif' && current.state !== 'unreached') expectEnd(directive, 0);
    if (text === 'endif') {
      this.open.pop();
      return;
    }
    if (current.hasElse) throw new Problem(`#${text} cannot follow #else`, at);
    current.hasElse = text === 'else';
    if (current.state === 'taking') current.state = 'done';
    else if (current.state === 'seeking' && (current.hasElse || this.holds(directive))) current.state = 'taking';
  }
}
