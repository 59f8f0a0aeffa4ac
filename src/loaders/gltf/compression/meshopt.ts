// KHR_meshopt_compression and EXT_meshopt_compression: compressed buffer views.
import type { GLTF } from '@gltf-transform/core';
import { remembered } from '../../../common/memoize.js';
import { inBackground } from '../../../common/platform.js';
import { decodeOnThread } from '../../decoder-thread.js';
import { MESHOPT_EXTENSIONS, extensionOf } from '../extensions.js';
import type { LimitCounter } from '../limits.js';

export interface MeshoptSource extends GLTF.IBufferView {
  count: number;
  byteStride: number;
  mode: string;
  filter?: string;
}

export const meshoptSourceOf = (view: GLTF.IBufferView): MeshoptSource | undefined =>
  view.extensions && MESHOPT_EXTENSIONS.map((name) => extensionOf<MeshoptSource>(view, name)).find(Boolean);

/** This much is decoded in about the time that a thread takes to start. */
const QUICK_BYTES = 2 ** 25;

const MESHOPT_MODES = ['ATTRIBUTES', 'TRIANGLES', 'INDICES'];
const MESHOPT_FILTERS = ['NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR'];

/** The decoder does not validate these fields, and one instance serves all loads. */
function isDecodable({ mode, filter = 'NONE', count, byteStride: stride }: MeshoptSource): boolean {
  if (!MESHOPT_MODES.includes(mode) || !MESHOPT_FILTERS.includes(filter)) return false;
  if (mode !== 'ATTRIBUTES')
    return filter === 'NONE' && (stride === 2 || stride === 4) && (mode === 'INDICES' || count % 3 === 0);
  if (filter === 'NONE' || filter === 'EXPONENTIAL') return stride > 0 && stride <= 256 && stride % 4 === 0;
  return stride === 8 || (stride === 4 && filter !== 'QUATERNION');
}

/** Takes the sources by their views' indices, and gives a function that decodes each when it is first asked for. */
export async function createMeshoptReader(
  sources: ReadonlyMap<number, MeshoptSource>,
  stored: (source: MeshoptSource) => Uint8Array,
  limits: LimitCounter,
): Promise<(index: number) => Uint8Array> {
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await inBackground(MeshoptDecoder.ready);
  const { budget } = limits;
  const known = new Map<number, Uint8Array>();
  const damaged = (index: number) => new TypeError(`the meshopt data of buffer view ${index} cannot be decoded`);

  /** Returns the bytes to give back afterwards. */
  function prepare(index: number, source: MeshoptSource): number {
    const [name, size] = [`buffer view ${index}`, source.count * source.byteStride];
    if (!isDecodable(source)) throw new TypeError(`${name} has a mode, filter or stride that meshopt does not allow`);
    limits.addArray(size, name);
    budget.take(size + source.byteLength, `decoding ${name}`);
    return size + source.byteLength;
  }

  function decodeHere(index: number, source: MeshoptSource): Uint8Array {
    const { count, byteStride, mode, filter } = source;
    const bytes = new Uint8Array(count * byteStride);
    try {
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, stored(source), mode, filter);
    } catch {
      throw damaged(index);
    }
    return bytes;
  }

  for (const [index, source] of budget.signal ? sources : []) {
    const { count, byteStride, mode, filter } = source;
    if (count * byteStride <= QUICK_BYTES) continue;
    const scratch = prepare(index, source);
    const { WORKER_SOURCE } = await import('../../generated/mesh-worker-source.js');
    const job = { bytes: stored(source), count, byteStride, mode, filter };
    const reply = await decodeOnThread<{ decoded: Uint8Array | null }>(WORKER_SOURCE, job, budget.signal);
    if (reply?.decoded === null) throw damaged(index);
    known.set(index, reply?.decoded ?? decodeHere(index, source));
    budget.giveBack(scratch);
  }

  return (index) =>
    remembered(known, index, () => {
      const source = sources.get(index)!;
      const scratch = prepare(index, source);
      const bytes = decodeHere(index, source);
      budget.giveBack(scratch);
      return bytes;
    });
}
