// Takes a .glb or .gltf file apart.
import type { GLTF } from '@gltf-transform/core';
import type { Steps } from '../../common/pace.js';
import { isError } from '../../common/realm.js';
import { transcode } from '../text/encoding.js';
import { countJson } from './json.js';
import type { LimitCounter } from './limits.js';

export interface Container {
  json: GLTF.IGLTF;
  /** A .glb file's own buffer. */
  binary?: Uint8Array;
}

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

export function* readContainer(bytes: Uint8Array, limits: LimitCounter): Steps<Container> {
  const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 4 || file.getUint32(0, true) !== GLB_MAGIC) return { json: yield* parseJson(bytes, limits) };

  const cutShort = (needed: number) => new Error(`the file is cut short: it has ${bytes.length} of ${needed} bytes`);
  if (bytes.length < HEADER_BYTES) throw cutShort(HEADER_BYTES);
  checkVersion(String(file.getUint32(4, true)));
  const length = file.getUint32(8, true);
  if (length > bytes.length) throw cutShort(length);

  const chunks = new Map<number, Uint8Array>();
  for (let at = HEADER_BYTES, seen = 1; at + CHUNK_HEADER_BYTES <= length; seen++) {
    if (seen % 2 ** 16 === 0) yield;
    const type = file.getUint32(at + 4, true);
    const start = at + CHUNK_HEADER_BYTES;
    at = start + file.getUint32(at, true);
    if (at > bytes.length) throw cutShort(at);
    if ((type === JSON_CHUNK || type === BINARY_CHUNK) && !chunks.has(type))
      chunks.set(type, bytes.subarray(start, at));
  }
  const text = chunks.get(JSON_CHUNK);
  if (!text) throw new Error('the .glb file has no JSON chunk');
  return { json: yield* parseJson(text, limits), binary: chunks.get(BINARY_CHUNK) };
}

function* parseJson(bytes: Uint8Array, limits: LimitCounter): Steps<GLTF.IGLTF> {
  let json: Partial<GLTF.IGLTF> | null;
  try {
    const text = yield* transcode(bytes, limits.budget);
    // Some exporters pad with zeros instead of spaces.
    let end = text.length;
    while (text[end - 1] === 0) if (--end % 2 ** 20 === 0) yield;
    yield* countJson(text.subarray(0, end), limits);
    json = JSON.parse(new TextDecoder().decode(text.subarray(0, end))) as typeof json;
  } catch (cause) {
    if (!isError(cause) || cause.name !== 'SyntaxError') throw cause;
    const reason = cause.message.replace(/[\s\p{Cc}]+/gu, ' ');
    throw new Error(`not a glTF file, or its JSON is damaged (${reason})`, { cause });
  }
  if (!json?.asset?.version) throw new Error('not a glTF file: it has no asset.version');
  checkVersion(String(json.asset.minVersion ?? json.asset.version));
  return json as GLTF.IGLTF;
}

function checkVersion(version: string): void {
  if (Number.parseInt(version) !== 2) throw new Error(`glTF version ${version} is not supported; convert it to 2.0`);
}
