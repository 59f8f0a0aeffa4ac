import { memoize } from '../common/memoize.js';
import { canShareMemory, inBackground } from '../common/platform.js';
import { MODULE_HEX, SHARED_FLAG_OFFSET } from './generated/module.js';

const HAS_MAXIMUM = 1;

/** Base64 is shorter, but a third larger once gzipped: it spells a repeated run of bytes in three ways. */
function decodeHex(text: string): Uint8Array<ArrayBuffer> {
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * digit(2 * i) + digit(2 * i + 1);
  return bytes;
}

/** The builds for shared and unshared memory differ in one flag, so only one is shipped. */
function coreBytes(shared: boolean): Uint8Array<ArrayBuffer> {
  const bytes = decodeHex(MODULE_HEX);
  if (!shared) bytes[SHARED_FLAG_OFFSET] = HAS_MAXIMUM;
  return bytes;
}

export const compileCore = memoize((shared: boolean) => inBackground(WebAssembly.compile(coreBytes(shared))));

export const compileCoreNow = memoize((shared: boolean) => new WebAssembly.Module(coreBytes(shared)));

/** Why this page cannot run the core, if it cannot: a content security policy may forbid it, or SIMD be missing. */
export function findObstacle(): string | undefined {
  try {
    return void compileCoreNow(canShareMemory());
  } catch (error) {
    return (error as Error).message;
  }
}
