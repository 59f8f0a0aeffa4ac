// Fetches a file's buffers, and gives the bytes of its buffer views.
import type { GLTF } from '@gltf-transform/core';
import { memoize } from '../../common/memoize.js';
import { forEach, inParallel } from '../steps.js';
import type { ReadContext } from '../types.js';
import type { Accessors, ViewReader } from './accessors.js';
import { type MeshoptSource, createMeshoptReader, meshoptSourceOf } from './compression/meshopt.js';
import type { Container } from './container.js';
import type { LimitCounter } from './limits.js';

/** A file whose references and sizes have been checked. */
export interface OpenFile {
  json: GLTF.IGLTF;
  readView: ViewReader;
  accessors: Accessors;
  limits: LimitCounter;
  context: ReadContext;
}

/** By their index. Those that nothing reads, such as meshopt's uncompressed fallbacks, are left out. */
export type Buffers = ReadonlyMap<number, Uint8Array>;

export async function readBuffers({ json, binary }: Container, context: ReadContext): Promise<Buffers> {
  const used = new Set<number>();
  await context.budget.run(forEach(json.bufferViews, (view) => used.add((meshoptSourceOf(view) ?? view).buffer)));
  const read = memoize((uri: string) => context.readUri(uri));
  const buffers = new Map<number, Uint8Array>();
  await inParallel(used, context.budget, async (index) => {
    const { uri } = json.buffers![index];
    const bytes = uri ? await read(uri) : binary;
    if (!bytes) throw new Error(`buffer ${index} has no uri, and the file has no binary chunk`);
    buffers.set(index, bytes);
  });
  return buffers;
}

export async function createViewReader(json: GLTF.IGLTF, buffers: Buffers, limits: LimitCounter): Promise<ViewReader> {
  const views = json.bufferViews ?? [];
  const stored = ({ buffer, byteOffset = 0, byteLength }: GLTF.IBufferView) =>
    buffers.get(buffer)!.subarray(byteOffset, byteOffset + byteLength);
  const packed = new Map<number, MeshoptSource>();
  await limits.budget.run(
    forEach(views, (view, index) => {
      const source = meshoptSourceOf(view);
      if (source) packed.set(index, source);
    }),
  );
  const unpack = packed.size > 0 ? await createMeshoptReader(packed, stored, limits) : undefined;
  return (index) => (unpack && packed.has(index) ? unpack(index) : stored(views[index]));
}
