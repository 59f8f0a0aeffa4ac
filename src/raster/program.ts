import type { DrawList } from '../device/passes/draw-list.js';
import type { MeshResource } from './mesh.js';
import { Resource } from './resource.js';
import type { DrawOptions, Program } from './types.js';

/** All that the rasterizer knows of a program. The rest comes with `rastrum/glsl`. */
export abstract class ProgramResource extends Resource implements Program {
  abstract readonly uniforms: Readonly<Record<string, string>>;
  abstract readonly inputs: Readonly<Record<string, string>>;

  /** Fills in the program's part of a draw's record. */
  abstract writeDraw(list: DrawList, draw: number, mesh: MeshResource, options: DrawOptions): void;
}
