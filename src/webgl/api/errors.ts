import { GL } from './constants.js';

/** Thrown to end a call before it has changed anything. The context records it, and the call returns `result`. */
export class GlError {
  constructor(
    readonly code: number,
    readonly reason: string,
    /** By default, the call's `whenLost`, or null if that is a function. */
    readonly result?: unknown,
  ) {}
}

function failWith(code: number, reason: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- It never leaves the call, and a stack trace is slow.
  throw new GlError(code, reason);
}

export function invalidEnum(reason: string): never {
  failWith(GL.INVALID_ENUM, reason);
}

export function invalidValue(reason: string): never {
  failWith(GL.INVALID_VALUE, reason);
}

export function invalidOperation(reason: string): never {
  failWith(GL.INVALID_OPERATION, reason);
}

export function invalidFramebufferOperation(reason: string): never {
  failWith(GL.INVALID_FRAMEBUFFER_OPERATION, reason);
}

export const hex = (name: number): string => `0x${name.toString(16).padStart(4, '0')}`;

/** Pairs GL's names for one kind of thing with our own values. */
export class EnumMap<Value> {
  private readonly values: Map<number, Value>;

  /** `kind` goes into the error, as in "0x1234 is not a blend factor". */
  constructor(
    private readonly kind: string,
    private readonly pairs: readonly (readonly [number, Value])[],
  ) {
    this.values = new Map(pairs);
  }

  /** A name that is not here is INVALID_ENUM. */
  get(name: number): Value {
    return this.values.get(name) ?? this.refuse(name);
  }

  /** Also for a name that is here, but that the context's version and extensions lack. */
  refuse(name: number): never {
    invalidEnum(`${hex(name)} is not ${this.kind}`);
  }

  nameOf(value: Value): number {
    return this.pairs.find((pair) => pair[1] === value)![0];
  }
}
