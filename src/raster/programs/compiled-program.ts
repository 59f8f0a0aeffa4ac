import { remembered } from '../../common/memoize.js';
import type { Mesh, MeshShading, Program, VertexInput } from '../../device/index.js';
import { type Type, typeName } from '../../shader/glsl/types.js';
import type { ProgramModule, Tiers } from '../../shader/program-module.js';
import { type Maker, ProgramHandle } from '../handle.js';
import type { DrawOptions } from '../types.js';
import { type InputSlot, bindInputs, planInputs } from './inputs.js';
import { readUniforms } from './uniforms.js';

const BUILT_IN_ONLY = ['matrix', 'color', 'texture', 'light', 'alphaCutoff'] as const;

const typesByName = (variables: readonly { name: string; type: Type }[]): Record<string, string> =>
  Object.fromEntries(variables.map(({ name, type }) => [name, typeName(type)]));

export class CompiledProgram extends ProgramHandle {
  resource: Program;
  readonly uniforms: Readonly<Record<string, string>>;
  readonly inputs: Readonly<Record<string, string>>;
  private readonly slots: InputSlot[];
  private readonly readsInstance: boolean;
  /** By a mesh's buffers, which an upload replaces. */
  private readonly bindings = new WeakMap<Mesh['buffers'], VertexInput[]>();

  constructor(
    maker: Maker,
    private readonly module: ProgramModule,
    private readonly optimize: Tiers['optimize'],
    compiled: WebAssembly.Module,
  ) {
    super(maker, 'program');
    this.uniforms = typesByName(module.uniforms);
    this.inputs = typesByName(module.inputs);
    this.slots = planInputs(module.inputs);
    this.readsInstance = this.slots.some(({ instanceVector }) => instanceVector !== undefined);
    this.resource = maker.queue.createProgram(module, this, compiled);
  }

  readShading(options: DrawOptions, mesh: Mesh): MeshShading {
    for (const name of BUILT_IN_ONLY) {
      if (options[name] !== undefined)
        throw new TypeError(`${name} belongs to the built-in shading: give a program what it needs in uniforms`);
    }
    this.resource = this.resource.tierUp(this, this.optimize);
    const { uniforms, textures, textureOffsets } = readUniforms(this.module, options, this.maker);
    const inputs = remembered(this.bindings, mesh.buffers, () => bindInputs(this.slots, mesh));
    return { program: this.resource, uniforms, textures, textureOffsets, inputs, readsInstance: this.readsInstance };
  }
}
