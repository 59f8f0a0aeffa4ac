// Third-party decoders and encoders in WebAssembly, each loaded on first use.
import { decodeBase64 } from './bytes.js';
import { remembered } from './memoize.js';
import { explainAddressSpace } from './memory.js';
import { inBackground } from './platform.js';

/** What scripts/build-decoders.mjs writes. */
export interface GeneratedCodec {
  WASM_BASE64: string;
  /** Returns a promise of the codec. An Emscripten program also puts its exports on `settings`, before this returns. */
  instantiate(compiled: WebAssembly.Module, settings?: object): unknown;
}

/** Lends a codec to one task at a time. */
export type CodecLender<Codec> = <Result>(task: (codec: Codec) => Result | Promise<Result>) => Promise<Result>;

const compilations = new Map<GeneratedCodec, WebAssembly.Module>();

export async function compileCodec(generated: GeneratedCodec): Promise<WebAssembly.Module> {
  const compiled =
    compilations.get(generated) ?? (await inBackground(WebAssembly.compile(decodeBase64(generated.WASM_BASE64))));
  compilations.set(generated, compiled);
  return compiled;
}

export async function instantiateCodec<Codec>(generated: GeneratedCodec): Promise<Codec> {
  try {
    return (await generated.instantiate(await compileCodec(generated))) as Codec;
  } catch (cause) {
    throw explainAddressSpace(cause);
  }
}

/** For a caller that cannot wait. */
export function instantiateCodecNow<Codec>(generated: GeneratedCodec): Codec {
  const compiled = remembered(
    compilations,
    generated,
    () => new WebAssembly.Module(decodeBase64(generated.WASM_BASE64)),
  );
  const codec = {};
  generated.instantiate(compiled, codec);
  return codec as Codec;
}

/** Loads and compiles a codec on first use. */
export function lazyCodec<Codec extends object>(load: () => Promise<GeneratedCodec>): CodecLender<Codec> {
  // An instance's memory never shrinks, so an idle one is left to the garbage collector.
  let idle: WeakRef<Codec> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  return (task) => {
    const turn = queue.then(async () => {
      const codec = idle?.deref() ?? (await instantiateCodec<Codec>(await load()));
      // A task that throws may leave the instance corrupt, so only one that succeeds gives it back.
      idle = undefined;
      const result = await task(codec);
      idle = new WeakRef(codec);
      return result;
    });
    queue = Promise.allSettled([turn]).then(() => {});
    return turn;
  };
}
