// Web IDL's conversions of arguments. Values may come from another realm, so nothing here uses `instanceof`.
import type { Converter } from './call.js';

export type TypedArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** What a converter throws. The call's wrapper turns it into a TypeError that names the method. */
export class WrongType {
  constructor(readonly expected: string) {}
}

export function wrongType(expected: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- Overloads are tried in turn, and a stack trace is slow.
  throw new WrongType(expected);
}

export const GLint: Converter<number> = (value) => (value as number) | 0;
export const GLuint: Converter<number> = (value) => (value as number) >>> 0;
export const GLsizei = GLint;
export const GLenum = GLuint;
export const GLbitfield = GLuint;
export const GLfloat: Converter<number> = (value) => Math.fround(value as number);
export const GLclampf = GLfloat;
export const GLboolean: Converter<boolean> = (value) => Boolean(value);
export const DOMString: Converter<string> = (value) => `${value as string}`;

export const GLint64: Converter<number> = (value) => {
  const whole = Math.trunc(value as number);
  if (Math.abs(whole) < 2 ** 63) return whole + 0; // Adding 0 turns −0 into 0.
  return Number.isFinite(whole) ? Number(BigInt.asIntN(64, BigInt(whole))) : 0;
};
export const GLintptr = GLint64;
export const GLsizeiptr = GLint64;

/** Also `unsigned long long`, the type of `srcOffset` and `dstOffset`. */
export const GLuint64: Converter<number> = (value) => {
  const signed = GLint64(value);
  return signed < 0 ? signed + 2 ** 64 : signed;
};

export function nullable<Value>(type: Converter<Value>): Converter<Value | null> {
  return (value) => (value === null || value === undefined ? null : type(value));
}

export function optional<Value, Default = Value>(
  type: Converter<Value>,
  fallback: Default,
): Converter<Value | Default> {
  return Object.assign((value: unknown) => (value === undefined ? fallback : type(value)), { isOptional: true });
}

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function';

export function sequence<Value>(type: Converter<Value>): Converter<Value[]> {
  return (value) => (isIterable(value) ? Array.from(value, (item) => type(item)) : wrongType('sequence'));
}

const getterOf = (prototype: object, key: PropertyKey): ((this: unknown) => unknown) =>
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on other objects, to learn what they are.
  Object.getOwnPropertyDescriptor(prototype, key)!.get!;

const readTypedArrayName = getterOf(Object.getPrototypeOf(Int8Array.prototype) as object, Symbol.toStringTag);

/** Such as 'Float32Array'; undefined for anything else, a DataView too. */
export const typedArrayName = (value: unknown): string | undefined =>
  readTypedArrayName.call(value) as string | undefined;

/** 1 for a DataView. */
export const elementBytes = (view: ArrayBufferView): number =>
  typedArrayName(view) ? (view as TypedArray).BYTES_PER_ELEMENT : 1;

/** Shared or not. */
export function isArrayBuffer(value: unknown): value is ArrayBufferLike {
  if (typeof value !== 'object' || value === null) return false;
  const tag = (value as ArrayBufferLike)[Symbol.toStringTag];
  if (tag !== 'ArrayBuffer' && tag !== 'SharedArrayBuffer') return false;
  try {
    new DataView(value as ArrayBufferLike, 0, 0);
    return true;
  } catch {
    // A detached buffer counts as an empty one.
    return (value as ArrayBufferLike).byteLength === 0;
  }
}

const NO_BYTES = new Uint8Array(0);

/** A view of the same memory. */
export function bytesOf(source: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (source.byteLength === 0) return NO_BYTES;
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source);
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
}

export const ArrayBufferView: Converter<ArrayBufferView> = (value) =>
  ArrayBuffer.isView(value) ? value : wrongType('ArrayBufferView');

/** Gives its bytes. */
export const BufferSource: Converter<Uint8Array> = (value) =>
  ArrayBuffer.isView(value) || isArrayBuffer(value) ? bytesOf(value) : wrongType('BufferSource');

function holdsOnlyNumbers(values: unknown[]): values is number[] {
  for (let index = 0; index < values.length; index++) if (typeof values[index] !== 'number') return false;
  return true;
}

/**
 * A typed array of that name, or an array of numbers, is passed on as it is, so that hot calls make no garbage. Storing
 * an element in such a typed array, or giving it to `element`, finishes its conversion.
 */
function list(name: string, element: Converter<number>): Converter<ArrayLike<number>> {
  const convert = sequence(element);
  return (value) => {
    if (Array.isArray(value)) return holdsOnlyNumbers(value) ? value : convert(value);
    if (typedArrayName(value) === name) return value as TypedArray;
    return isIterable(value) ? convert(value) : wrongType(`${name} or sequence`);
  };
}

export const Float32List = list('Float32Array', GLfloat);
export const Int32List = list('Int32Array', GLint);
export const Uint32List = list('Uint32Array', GLuint);
