// Turns declared calls into methods: converts their arguments, and records what goes wrong.
import { FaultError, OutOfMemoryError } from '../../device/index.js';
import type { Call, Calls } from '../api/call.js';
import { GL } from '../api/constants.js';
import { GlError } from '../api/errors.js';
import { WrongType } from '../api/idl.js';
import type { Context } from './context.js';

/** How a method learns about the object that it is called on: a context, or one of its extensions. */
export interface Receiver {
  /** Throws a TypeError for an object of another kind. */
  contextOf: (self: unknown) => Context;
  isLost: (self: unknown, context: Context) => boolean;
}

type Body = (context: Context, ...args: unknown[]) => unknown;
type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Calls with at most this many arguments and no overloads make no garbage. All the hot ones are such. */
const MAX_DIRECT_ARGUMENTS = 6;

const requiredCount = ({ types }: Call): number => types.filter((type) => !type.isOptional).length;

const lostBody = ({ whenLost }: Call): Body => (typeof whenLost === 'function' ? (whenLost as Body) : () => whenLost);

function wrongCount(name: string, count: number): TypeError {
  return new TypeError(`${name} cannot be called with ${count} argument${count === 1 ? '' : 's'}`);
}

/** Records what a call has thrown, and returns the call's result. */
function recover(context: Context, name: string, { whenLost }: Call, error: unknown): unknown {
  if (error instanceof WrongType) throw new TypeError(`${name}: an argument is not of type '${error.expected}'`);
  if (error instanceof GlError) {
    context.recordError(error.code, `${name}: ${error.reason}`);
    if (error.result !== undefined) return error.result;
  } else if (error instanceof OutOfMemoryError) {
    context.recordError(GL.OUT_OF_MEMORY, `${name}: ${error.message}`);
  } else if (error instanceof FaultError) {
    context.lose(error.message, true);
  } else {
    throw error;
  }
  return typeof whenLost === 'function' ? null : whenLost;
}

/** Unrolled by the number of arguments: where an engine inlines this, `count` is constant and the tests fold away. */
function directMethod(name: string, call: Call, { contextOf, isLost }: Receiver): Method {
  const [typeA, typeB, typeC, typeD, typeE, typeF] = call.types;
  const count = call.types.length;
  const required = requiredCount(call);
  const run = call.run as Body;
  const runLost = lostBody(call);

  return function (givenA, givenB, givenC, givenD, givenE, givenF) {
    const context = contextOf(this);
    if (arguments.length < required) throw wrongCount(name, arguments.length);
    try {
      const a = count > 0 && typeA(givenA);
      const b = count > 1 && typeB(givenB);
      const c = count > 2 && typeC(givenC);
      const d = count > 3 && typeD(givenD);
      const e = count > 4 && typeE(givenE);
      const f = count > 5 && typeF(givenF);
      if (isLost(this, context)) return runLost(context, a, b, c, d, e, f);
      if (count === 0) return run(context);
      if (count === 1) return run(context, a);
      if (count === 2) return run(context, a, b);
      if (count === 3) return run(context, a, b, c);
      if (count === 4) return run(context, a, b, c, d);
      if (count === 5) return run(context, a, b, c, d, e);
      return run(context, a, b, c, d, e, f);
    } catch (error) {
      return recover(context, name, call, error);
    }
  };
}

function generalMethod(name: string, overloads: readonly Call[], { contextOf, isLost }: Receiver): Method {
  const most = Math.max(...overloads.map(({ types }) => types.length));
  const byCount = Array.from({ length: most + 1 }, (_, count) =>
    overloads.filter((call) => requiredCount(call) <= count && count <= call.types.length),
  );

  return function (...given) {
    const context = contextOf(this);
    const candidates = byCount[Math.min(given.length, most)];
    for (const call of candidates) {
      try {
        const args = call.types.map((type, index) => type(given[index]));
        return (isLost(this, context) ? lostBody(call) : (call.run as Body))(context, ...args);
      } catch (error) {
        if (error instanceof WrongType && call !== candidates.at(-1)) continue;
        return recover(context, name, call, error);
      }
    }
    throw wrongCount(name, given.length);
  };
}

export function defineMethods(prototype: object, calls: Calls, receiver: Receiver): void {
  for (const [name, declared] of Object.entries(calls)) {
    const overloads = [declared].flat();
    const isDirect = overloads.length === 1 && overloads[0].types.length <= MAX_DIRECT_ARGUMENTS;
    const method = isDirect ? directMethod(name, overloads[0], receiver) : generalMethod(name, overloads, receiver);
    Object.defineProperties(method, {
      name: { value: name },
      length: { value: Math.min(...overloads.map(requiredCount)) },
    });
    Object.defineProperty(prototype, name, { value: method, writable: true, enumerable: true, configurable: true });
  }
}

export function defineConstants(holder: object, constants: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(constants))
    Object.defineProperty(holder, name, { value, enumerable: true });
}
