// Reads a response's body, and charges the budget as it arrives: a compressed one may be far larger than it says.
import { checkLimit } from '../budget.js';
import { joinBytes } from '../steps.js';
import { baseName, withoutSecrets } from './references.js';
import { statusOf } from './request.js';
import type { SourceOptions } from './types.js';

/** What has no stated length is gathered in blocks that grow from the first size to the second. */
const [FIRST_BLOCK, LARGEST_BLOCK] = [2 ** 14, 2 ** 22];

export async function download(response: Response, { onProgress, budget }: SourceOptions): Promise<Uint8Array> {
  const { headers } = response;
  const file = withoutSecrets(response.url);
  const purpose = `the file ${baseName(file)}`;
  const stated = headers.has('content-encoding') ? 0 : Number(headers.get('content-length')) || 0;
  const reader = response.body?.getReader();
  const blocks: Uint8Array[] = [];
  let [loaded, room] = [0, 0];

  function addBlock(length: number): void {
    budget.countFile(response.url, room + length);
    budget.take(length, purpose);
    room += length;
    blocks.push(new Uint8Array(length));
  }

  function append(chunk: Uint8Array): void {
    checkLimit('bytes', loaded + chunk.length);
    for (let at = 0; at < chunk.length;) {
      if (loaded === room) addBlock(Math.min(Math.max(loaded, FIRST_BLOCK), LARGEST_BLOCK));
      const [block, piece] = [blocks[blocks.length - 1], chunk.subarray(at, at + room - loaded)];
      block.set(piece, block.length - (room - loaded));
      at += piece.length;
      loaded += piece.length;
    }
  }

  try {
    if (!response.ok) throw new Error(statusOf(response));
    if (stated > 0) addBlock(checkLimit('bytes', stated));
    while (reader) {
      const { done, value } = await reader.read().catch((cause: unknown) => {
        budget.check();
        throw new Error(`the download was cut off after ${loaded} bytes`, { cause });
      });
      if (done) break;
      append(value);
      // A page sees the length of another origin's compressed body, but not that it is compressed.
      onProgress({ file, loaded, total: loaded <= stated && stated > 0 ? stated : undefined });
      await budget.pause();
    }
    if (blocks[0]?.length === loaded) {
      room = 0;
      return blocks[0];
    }
    budget.take(loaded, purpose);
    return await budget.run(joinBytes(blocks, loaded));
  } finally {
    budget.countFile(response.url, loaded);
    budget.giveBack(room);
    await reader?.cancel().catch(() => {});
  }
}
