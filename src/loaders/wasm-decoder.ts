import { decodeBase64 } from '../common/base64.js';
import { explainAddressSpace } from '../common/memory.js';
import { inBackground } from '../common/platform.js';

/** What scripts/build-decoders.mjs writes. */
export interface GeneratedDecoder {
  WASM_BASE64: string;
  instantiate(compiled: WebAssembly.Module): unknown;
}

/** Lends a decoder to one task at a time. */
export type DecoderLender<Decoder> = <Result>(task: (decoder: Decoder) => Result | Promise<Result>) => Promise<Result>;

const compilations = new Map<GeneratedDecoder, WebAssembly.Module>();

export async function compileDecoder(generated: GeneratedDecoder): Promise<WebAssembly.Module> {
  const compiled =
    compilations.get(generated) ?? (await inBackground(WebAssembly.compile(decodeBase64(generated.WASM_BASE64))));
  compilations.set(generated, compiled);
  return compiled;
}

/** Loads and compiles a decoder on first use. */
export function lazyDecoder<Decoder extends object>(load: () => Promise<GeneratedDecoder>): DecoderLender<Decoder> {
  // An instance's memory never shrinks, so an idle one is left to the garbage collector.
  let idle: WeakRef<Decoder> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function start(): Promise<Decoder> {
    const generated = await load();
    try {
      return (await generated.instantiate(await compileDecoder(generated))) as Decoder;
    } catch (cause) {
      throw explainAddressSpace(cause);
    }
  }

  return (task) => {
    const turn = queue.then(async () => {
      const decoder = idle?.deref() ?? (await start());
      // A task that throws may leave the instance corrupt, so only one that succeeds gives it back.
      idle = undefined;
      const result = await task(decoder);
      idle = new WeakRef(decoder);
      return result;
    });
    queue = turn.then(ignore, ignore);
    return turn;
  };
}

function ignore(): void {}
