import { instantiateSync } from '@assemblyscript/loader';
import type { ProgramRunner } from './program-runner.js';

/** The functions that assembly/index.ts exports. An address comes back as a signed number. */
export interface Core {
  attach(frame: number, arena: number, thread: number, scratch: number): number;
  binChunk(index: number): void;
  drawTile(tile: number): void;
  unpremultiplyBand(band: number): void;
  readDepthTile(tile: number, image: number): void;
  buildCluster(
    mesh: number,
    index: number,
    topology: number,
    primitiveCount: number,
    indices: number,
    indexCount: number,
    lists: number,
  ): number;
  fitClusterBounds(mesh: number, index: number): void;
  sampleTexture: (request: number) => void;
  measureTexture: (request: number) => void;
  prepareTexture(index: number): void;
}

/** The loader's asynchronous form looks for `Response`, which makes Node load all of `fetch`. */
export function instantiateCore(module: WebAssembly.Module, memory: WebAssembly.Memory, programs: ProgramRunner): Core {
  const { instance } = instantiateSync(module, { env: { memory }, host: { runProgram: programs.run } });
  return (programs.core = instance.exports as unknown as Core);
}
