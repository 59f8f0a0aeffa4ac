// Decodes a Draco mesh: here if it is small or no signal may end it, and otherwise on a thread.
import { compileCodec, instantiateCodec } from '../../../common/wasm-codec.js';
import { decodeOnThread } from '../../decoder-thread.js';
import { type Draco, type DracoReply, type DracoRequest, decodeDraco } from './decode-draco.js';

/** The time that a mesh takes grows with its memory, and one that fits this takes some tens of milliseconds. */
const QUICK_ROOM = 8 * 2 ** 20;

const load = () => import('../../generated/draco.js');

/** An instance to use again. It has neither failed nor grown much: memory that it already has would escape the limit. */
let idle: WeakRef<Draco> | undefined;
let startBytes = 0;

async function start(): Promise<Draco> {
  const draco = await instantiateCodec<Draco>(await load());
  startBytes = draco.memory.buffer.byteLength;
  return draco;
}

async function decodeHere(request: DracoRequest): Promise<DracoReply> {
  const draco = idle?.deref() ?? (await start());
  const reply = decodeDraco(draco, request);
  const isFresh = 'triangles' in reply && draco.memory.buffer.byteLength <= startBytes + QUICK_ROOM;
  idle = isFresh ? new WeakRef(draco) : undefined;
  return reply;
}

export async function runDraco(request: DracoRequest, signal: AbortSignal | undefined): Promise<DracoReply> {
  if (!signal || request.room <= QUICK_ROOM) return decodeHere(request);
  const reply = await decodeHere({ ...request, room: QUICK_ROOM });
  if (!('wanted' in reply)) return reply;
  const { WORKER_SOURCE } = await import('../../generated/mesh-worker-source.js');
  const job = { ...request, compiled: await compileCodec(await load()) };
  return (await decodeOnThread<DracoReply>(WORKER_SOURCE, job, signal)) ?? decodeHere(request);
}
