// What passes between a `Worker` and its thread.
import { ImageBitmap, ImageData, isBitmap } from '../pictures/bitmaps.js';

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

const CLASSES = new Map<unknown, { prototype: object }>(Object.entries({ ImageBitmap, ImageData }));

/** A message's pictures arrive as plain objects. This gives them their classes back. */
export function revivePictures(message: unknown): void {
  const found = new Set([message]);
  // A set's loop also visits what is added on the way.
  for (const value of found) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    const Class = CLASSES.get(Reflect.get(value, 'rastrumClass'));
    if (Class) Object.setPrototypeOf(value, Class.prototype);
    const members: Iterable<unknown> =
      value instanceof Map || value instanceof Set ? value.values() : Object.values(value);
    for (const member of members) if (typeof member === 'object') found.add(member);
  }
}
