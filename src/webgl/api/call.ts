// How a method of a context, or of an extension, is declared: its IDL types, and then what it does.
import type { Context } from '../context/context.js';

/** Converts an argument as Web IDL does, or throws a TypeError. */
export interface Converter<Value> {
  (value: unknown): Value;
  isOptional?: boolean;
}

type Converted<Types extends readonly Converter<unknown>[]> = { [Index in keyof Types]: ReturnType<Types[Index]> };

export interface Call {
  readonly types: readonly Converter<unknown>[];
  readonly run: (context: Context, ...args: never[]) => unknown;
  /** What it returns while the context is lost, or a function that computes that. `run` is then not called. */
  readonly whenLost?: unknown;
}

/** Overloads are told apart by their number of arguments; of several that fit, the first whose types do is taken. */
export type Calls = Readonly<Record<string, Call | readonly Call[]>>;

export function call<const Types extends readonly Converter<unknown>[]>(
  types: Types,
  run: (context: Context, ...args: Converted<Types>) => unknown,
  whenLost?: unknown,
): Call {
  return { types, run: run as unknown as Call['run'], whenLost };
}

/** The entry points of one part of the API, by the contexts that have them. Those of one version replace those of both. */
export interface CallGroup {
  readonly both?: Calls;
  readonly webgl1?: Calls;
  readonly webgl2?: Calls;
  /** What `getParameter` gives for the names of this group. Undefined means that this context has no such name. */
  readonly parameters?: Readonly<Record<number, (context: Context) => unknown>>;
  /** Likewise for `getIndexedParameter`. */
  readonly indexedParameters?: Readonly<Record<number, (context: Context, index: number) => unknown>>;
  readonly extensions?: readonly Extension[];
}

export interface Extension {
  readonly name: string;
  readonly versions: readonly (1 | 2)[];
  readonly constants?: Readonly<Record<string, number>>;
  readonly calls?: Calls;
  /** The extensions that are enabled with it. */
  readonly implies?: readonly string[];
}

type Parameters = NonNullable<CallGroup['parameters']>;

function onlyIf(exists: (context: Context) => boolean, parameters: Parameters): Parameters {
  const guarded = Object.entries(parameters).map(([name, read]) => [
    name,
    (context: Context) => (exists(context) ? read(context) : undefined),
  ]);
  return Object.fromEntries(guarded) as Parameters;
}

/** Parameters that WebGL 1 lacks, unless it has enabled `extension`. */
export const sinceWebGL2 = (parameters: Parameters, extension = ''): Parameters =>
  onlyIf((context) => context.version === 2 || context.has(extension), parameters);

export const withExtension = (extension: string, parameters: Parameters): Parameters =>
  onlyIf((context) => context.has(extension), parameters);
