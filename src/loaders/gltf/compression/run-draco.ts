// Decodes a Draco mesh: here if it is small or no signal may end it, and otherwise on a thread.
import { explainAddressSpace } from '../../../common/memory.js';
import { compileDecoder } from '../../wasm-decoder.js';
import { type Draco, type DracoReply, type DracoRequest, decodeDraco } from './decode-draco.js';
import { decodeOnThread } from './thread.js';

/** The time that a mesh takes grows with its memory, and one that fits this takes some tens of milliseconds. */
const QUICK_ROOM = 8 * 2 ** 20;

const load = () => import('../../generated/draco.js');

/** One that has neither failed nor grown much: memory that it already has would escape the limit. */
let idle: WeakRef<Draco> | undefined;
let startBytes = 0;

async function start(): Promise<Draco> {
  const generated = await load();
  try {
    const draco = (await generated.instantiate(await compileDecoder(generated))) as Draco;
    startBytes = draco.memory.buffer.byteLength;
    return draco;
  } catch (cause) {
    throw explainAddressSpace(cause);
  }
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
  const job = { ...request, compiled: await compileDecoder(await load()) };
  return (await decodeOnThread<DracoReply>(job, signal)) ?? decodeHere(request);
}
