// What a file is, going by its first bytes and its name.
import { toAsciiCompatible } from './text/encoding.js';
import type { ModelFormat } from './types.js';

const EXTENSIONS = new Map<string, ModelFormat>([
  ['gltf', 'gltf'],
  ['glb', 'gltf'],
  ['vrm', 'gltf'],
  ['obj', 'obj'],
  ['stl', 'stl'],
  ['ply', 'ply'],
]);

const headOf = (bytes: Uint8Array, length: number): string =>
  new TextDecoder().decode(toAsciiCompatible(bytes.subarray(0, length))).trimStart();

export const formatOfName = (name: string): ModelFormat | undefined =>
  EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '');

/** A binary STL file has no signature, and its header may say anything: only its length gives it away. */
export function hasBinaryStlLength(bytes: Uint8Array): boolean {
  if (bytes.length < 84) return false;
  return bytes.length === 84 + 50 * new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
}

/** Throws for what a failed download or checkout leaves in a file's place. */
export function rejectPlaceholder(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new Error('the file is empty');
  const head = headOf(bytes, 1024);
  if (head.startsWith('version https://git-lfs.'))
    throw new Error('this is a Git LFS pointer, not the file itself: run "git lfs pull"');
  if (/^<(?:[!?][^]*<)?(?:!doctype html|html|head|body)[\s>]/i.test(head) && !hasBinaryStlLength(bytes))
    throw new Error('this is an HTML page, not the file itself: check the address that it came from');
}

export function detectFormat(bytes: Uint8Array, name: string): ModelFormat {
  const head = headOf(bytes, 65536);
  const named = formatOfName(name);
  if (named === 'stl' && hasBinaryStlLength(bytes)) return 'stl';
  if (head.startsWith('glTF')) return 'gltf';
  if (/^ply[ \t]*[\r\n]/i.test(head)) return 'ply';
  if (hasBinaryStlLength(bytes)) return 'stl';
  if (/^\{\s*"/.test(head)) return 'gltf';
  if (/^solid\b/i.test(head)) return 'stl';
  if (/^[ \t]*(?:v\s+[-+.\d]|mtllib\s)/im.test(head)) return 'obj';
  if (head.startsWith('PK\x03\x04') || head.startsWith('\x1f\ufffd\x08'))
    throw new Error('this is a compressed archive: unpack it first');
  if (/^\0?(?:[^\0]\0){16}/.test(head)) throw new Error('this is UTF-16 without a byte-order mark: save it as UTF-8');
  if (named) return named;
  throw new Error('this is not a glTF, OBJ, STL or PLY file');
}
