import { decodeBase64 } from '../base64.js';
import { inBackground } from '../platform.js';
import { MODULE_BASE64, SHARED_FLAG_OFFSET } from './generated/module.js';

const HAS_MAXIMUM = 1;
const compiled = new Map<boolean, Promise<WebAssembly.Module>>();

/** The builds for shared and unshared memory differ in one flag, so only one is shipped. */
export function compileCore(shared: boolean): Promise<WebAssembly.Module> {
  let module = compiled.get(shared);
  if (!module) {
    const bytes = decodeBase64(MODULE_BASE64);
    if (!shared) bytes[SHARED_FLAG_OFFSET] = HAS_MAXIMUM;
    module = inBackground(WebAssembly.compile(bytes));
    compiled.set(shared, module);
  }
  return module;
}
