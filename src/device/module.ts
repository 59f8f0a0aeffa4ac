import { decodeBase64 } from '../base64.js';
import { memoize } from '../memoize.js';
import { inBackground } from '../platform.js';
import { MODULE_BASE64, SHARED_FLAG_OFFSET } from './generated/module.js';

const HAS_MAXIMUM = 1;

/** The builds for shared and unshared memory differ in one flag, so only one is shipped. */
function coreBytes(shared: boolean): Uint8Array<ArrayBuffer> {
  const bytes = decodeBase64(MODULE_BASE64);
  if (!shared) bytes[SHARED_FLAG_OFFSET] = HAS_MAXIMUM;
  return bytes;
}

export const compileCore = memoize((shared: boolean) => inBackground(WebAssembly.compile(coreBytes(shared))));

export const compileCoreNow = memoize((shared: boolean) => new WebAssembly.Module(coreBytes(shared)));
