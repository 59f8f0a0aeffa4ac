import { MODULE_BASE64, SHARED_FLAG_OFFSET } from './generated/module.js';

const HAS_MAXIMUM = 1;
const compiled = new Map<boolean, Promise<WebAssembly.Module>>();

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The builds for shared and unshared memory differ in one flag, so only one is shipped. */
export function compileCore(shared: boolean): Promise<WebAssembly.Module> {
  let module = compiled.get(shared);
  if (!module) {
    const bytes = decode(MODULE_BASE64);
    if (!shared) bytes[SHARED_FLAG_OFFSET] = HAS_MAXIMUM;
    module = WebAssembly.compile(bytes);
    compiled.set(shared, module);
  }
  return module;
}
