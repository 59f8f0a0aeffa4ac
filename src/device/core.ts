import { type Imports, instantiateSync } from '@assemblyscript/loader';
import type { ProgramRunner } from './threads/program-runner.js';

/** The functions that assembly/index.ts exports. An address comes back as a signed number. */
export interface Core {
  attach(frame: number, arena: number, thread: number, scratch: number): number;
  binChunk(index: number): void;
  drawTile(tile: number): void;
  settleTile(tile: number): void;
  loadTile(tile: number): void;
  prepareTexture(index: number): void;
  shrinkBand(band: number): void;
  decodeTexels(index: number): void;
  projectPanorama(row: number): void;
  blurPanorama(row: number): void;
  measureStudio(x: number, y: number, z: number): number;
  blitBand(band: number): void;
  unpremultiplyBand(band: number): void;
  captureVertices(index: number): void;
  buildCluster(
    mesh: number,
    index: number,
    topology: number,
    primitiveCount: number,
    indices: number,
    indexBytes: number,
    indexCount: number,
    lists: number,
  ): number;
  fitClusterBounds(mesh: number, index: number): void;
  hasScatteredVertices(mesh: number): number;
  copyPositions(mesh: number): void;
  repeatCluster(mesh: number, copy: number, lists: number): void;
  fillBorders(texture: number, level: number): void;
  encodeBlank(format: number, value: number): void;
  openTexture(texture: number): void;
  spinWhile(address: number, value: number, looks: number): void;
  touchPagesWhile(address: number, value: number, firstPage: number, endPage: number, knownPages: number): void;
  /** Only programs call it. */
  lookUp: WebAssembly.ExportValue;
}

export function instantiateCore(module: WebAssembly.Module, memory: WebAssembly.Memory, programs: ProgramRunner): Core {
  const imports: Imports = { env: { memory }, host: { runProgram: programs.run } };
  // The loader's own exports are wrapped in JavaScript, which a program must not pass through for each look-up.
  return (programs.core = instantiateSync(module, imports).instance.exports as unknown as Core);
}
