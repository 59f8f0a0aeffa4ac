import { decodeBase64 } from '../base64.js';

/** What .ci/build-decoders.mjs writes. */
interface GeneratedDecoder {
  WASM_BASE64: string;
  instantiate: (compiled: WebAssembly.Module) => unknown;
}

export interface DecoderLender<Decoder> {
  /** Lends this thread's decoder to one task at a time. */
  <Result>(task: (decoder: Decoder) => Result | Promise<Result>): Promise<Result>;
  /** What another thread needs to make one. The function refers to nothing outside itself. */
  compile(): Promise<{ instantiate: GeneratedDecoder['instantiate']; compiled: WebAssembly.Module }>;
}

/** Loads and compiles a decoder on first use. */
export function lazyDecoder<Decoder extends object>(load: () => Promise<GeneratedDecoder>): DecoderLender<Decoder> {
  let compiled: Promise<WebAssembly.Module> | undefined;
  // An instance's memory never shrinks, so an idle one is left to the garbage collector.
  let idle: WeakRef<Decoder> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function compile() {
    const { WASM_BASE64, instantiate } = await load();
    return { instantiate, compiled: await (compiled ??= WebAssembly.compile(decodeBase64(WASM_BASE64))) };
  }

  async function start(): Promise<Decoder> {
    const { instantiate, compiled } = await compile();
    return (await instantiate(compiled)) as Decoder;
  }

  function lend<Result>(task: (decoder: Decoder) => Result | Promise<Result>): Promise<Result> {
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
  }

  return Object.assign(lend, { compile });
}

function ignore(): void {}
