import { instantiate } from '@assemblyscript/loader';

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
  fillBorder(level: number, wrapS: number, wrapT: number): void;
  shrinkRow(from: number, to: number, y: number, srgb: boolean): void;
}

export async function instantiateCore(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Core> {
  const { instance } = await instantiate(module, { env: { memory } });
  return instance.exports as unknown as Core;
}
