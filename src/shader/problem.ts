/** A place in the source as it was written. Both numbers start at 1. */
export interface Position {
  line: number;
  column: number;
  /** Its source string and line by the last `#line`, if there is one before it. */
  stated?: { file: number; line: number };
}

export const START: Position = { line: 1, column: 1 };

/** What each step of the compiler throws. `ShaderError` adds the stage and the source line. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly at: Position,
  ) {
    super(message);
  }
}
