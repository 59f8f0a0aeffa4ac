// What passes between a `Worker` and its thread.
import { ImageBitmap, ImageData, isBitmap } from '../pictures/bitmaps.js';
import type { Scope } from '../scope.js';

/** What the thread is started with. */
export interface Start {
  isWebWorker: true;
  name: string;
  isModule: boolean;
  address: string;
  folders: string[];
}

/** Messages of our own, which no listener sees. */
export type Signal =
  | { rastrum: 'ready' }
  /** Without text, the script is a file. */
  | { rastrum: 'script'; text: string | undefined }
  /** The thread has nothing left to do for so many messages. */
  | { rastrum: 'idle'; received: number }
  | { rastrum: 'failed'; message: string };

export const isSignal = (data: unknown): data is Signal => typeof (data as Signal | undefined)?.rastrum === 'string';

/** Node cannot transfer a bitmap, so it is copied and then closed. */
export function post(
  send: (transfer: Transferable[]) => void,
  options?: Transferable[] | StructuredSerializeOptions,
): void {
  const all = (Array.isArray(options) ? options : options?.transfer) ?? [];
  send(all.filter((each) => !isBitmap(each)));
  for (const each of all) if (isBitmap(each)) each.close();
}

const PICTURES = new Map<unknown, { prototype: object }>(Object.entries({ ImageBitmap, ImageData }));
const BUILT_IN = /^\[object (Object|\w*Array|\w*ArrayBuffer|DataView|Date|Map|Set)\]$/;

/** A message's pictures arrive as plain objects, and all else in Node's realm. This gives them the scope's classes. */
export function revive(scope: Scope, message: unknown): void {
  const found = new Set([message]);
  // A set's loop also visits what is added on the way.
  for (const value of found) {
    if (typeof value !== 'object' || value === null) continue;
    const name = BUILT_IN.exec(Object.prototype.toString.call(value))?.[1];
    if (name === undefined) continue;
    const Class = PICTURES.get(Reflect.get(value, 'rastrumClass')) ?? (Reflect.get(scope, name) as typeof Object);
    // Node's own classes, such as `Blob`, may call themselves Object too.
    const isPlain = name !== 'Object' || Object.getPrototypeOf(Object.getPrototypeOf(value)) === null;
    if (!isPlain) continue;
    if (Class && Object.getPrototypeOf(value) !== Class.prototype) Object.setPrototypeOf(value, Class.prototype);
    for (const member of membersOf(value, name)) if (typeof member === 'object') found.add(member);
  }
}

function membersOf(value: object, className: string): Iterable<unknown> {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return className === 'Map' || className === 'Set' ? (value as Set<unknown>).values() : Object.values(value);
}
