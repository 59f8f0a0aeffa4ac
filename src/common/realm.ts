// Test runners put code in one realm and its data in another, where `instanceof` fails, and they hide some globals.

/** The name of a built-in or DOM class, such as 'Uint8Array' or 'Blob', whichever realm the value is from. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isByteArray = (value: unknown): value is Uint8Array | Uint8ClampedArray =>
  ArrayBuffer.isView(value) && /^Uint8(Clamped)?Array$/.test(tagOf(value));

export const isError = (value: unknown): value is Error => value instanceof Error || tagOf(value) === 'Error';

/** A global that Jest's jsdom lacks. There it is Node's own, which Node gives from version 20.16. */
export function findGlobal<Name extends 'TextDecoder' | 'TextEncoder' | 'fetch'>(
  name: Name,
): (typeof globalThis)[Name] {
  return globalThis[name] ?? (process.getBuiltinModule?.('node:vm').runInThisContext(name) as never);
}
