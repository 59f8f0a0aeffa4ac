// Fetches the bytes of buffers and images.
import type { GLTF } from '@gltf-transform/core';
import { memoize } from '../../memoize.js';
import { decodeDataUrl, isDataUrl } from '../sources/data-url.js';
import type { ReadContext } from '../types.js';
import { meshoptSourceOf } from './check-sizes.js';
import type { Container } from './container.js';

const readUri = async (uri: string, context: ReadContext): Promise<Uint8Array> =>
  isDataUrl(uri) ? decodeDataUrl(uri) : context.read(percentDecode(uri));

function percentDecode(uri: string): string {
  try {
    return uri.includes('%') ? decodeURIComponent(uri) : uri;
  } catch {
    // Many exporters write file names as they are, per cent signs included.
    return uri;
  }
}

/** Buffers that nothing reads, such as meshopt's uncompressed fallbacks, are left empty. */
export function readBuffers({ json, binary }: Container, context: ReadContext): Promise<Uint8Array[]> {
  const used = new Set(json.bufferViews?.map((view) => (meshoptSourceOf(view) ?? view).buffer));
  const read = memoize((uri: string) => readUri(uri, context));
  return Promise.all(
    (json.buffers ?? []).map(async ({ uri }, index) => {
      if (!used.has(index)) return new Uint8Array();
      if (uri) return read(uri);
      if (!binary) throw new Error(`buffer ${index} has no uri, and the file has no binary chunk`);
      return binary;
    }),
  );
}

export async function readImageFile(
  json: GLTF.IGLTF,
  index: number,
  buffers: readonly Uint8Array[],
  context: ReadContext,
): Promise<Uint8Array> {
  const { uri, bufferView } = json.images?.[index] ?? {};
  if (uri) return readUri(uri, context);
  const view = json.bufferViews?.[bufferView ?? -1];
  if (!view) throw new Error('it has no image in a supported format');
  const { buffer, byteOffset = 0, byteLength } = view;
  return buffers[buffer].subarray(byteOffset, byteOffset + byteLength);
}
