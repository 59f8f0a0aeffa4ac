import { type Position, Problem } from '../problem.js';

export type Stage = 'vertex' | 'fragment';

/** A shader that does not compile or link. The message holds all of the fields. */
export class ShaderError extends Error {
  override readonly name = 'ShaderError';
  readonly line: number;
  readonly column: number;
  readonly sourceLine: string;
  /** @internal The source string and the line as `#line` counts them. */
  readonly stated: { file: number; line: number };

  constructor(
    readonly stage: Stage,
    /** What is wrong, without the place. */
    readonly reason: string,
    { line, column, stated = { file: 0, line } }: Position,
    source: string,
  ) {
    const sourceLine = source.split(/\r\n|\r|\n/, line)[line - 1] ?? '';
    const start = Math.max(0, column - 80);
    const shown = sourceLine.slice(start, start + 160).replaceAll('\t', ' ');
    super(`${stage} shader, line ${line}, column ${column}: ${reason}\n  ${shown}\n  ${'^'.padStart(column - start)}`);
    this.line = line;
    this.column = column;
    this.sourceLine = sourceLine;
    this.stated = stated;
  }
}

/** Runs a step of the compiler on one stage's source. */
export function inStage<Result>(stage: Stage, source: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw error instanceof Problem ? new ShaderError(stage, error.message, error.at, source) : error;
  }
}
