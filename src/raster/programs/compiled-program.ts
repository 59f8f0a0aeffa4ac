import type { Device } from '../../device/device.js';
import type { DrawList } from '../../device/passes/draw-list.js';
import { storeIdentity } from '../../device/draws/fill.js';
import { programBytes, storeProgram, writeProgram } from '../../device/draws/program.js';
import { Draw, InputBinding } from '../../device/generated/layout.js';
import type { MeshResource } from '../mesh.js';
import { ProgramResource } from '../program.js';
import type { DrawOptions } from '../types.js';
import { type InputSlot, bindInputs, planInputs } from './inputs.js';
import type { ProgramModule } from '../../shader/program-module.js';
import { type Type, typeName } from '../../shader/glsl/types.js';
import { writeUniforms } from './uniforms.js';

const BUILT_IN_ONLY = ['matrix', 'color', 'texture', 'light', 'alphaCutoff'] as const;

const typesByName = (variables: readonly { name: string; type: Type }[]): Record<string, string> =>
  Object.fromEntries(variables.map(({ name, type }) => [name, typeName(type)]));

export class CompiledProgram extends ProgramResource {
  readonly uniforms: Readonly<Record<string, string>>;
  readonly inputs: Readonly<Record<string, string>>;
  private readonly slots: InputSlot[];

  constructor(
    device: Device,
    private readonly module: ProgramModule,
    compiled: WebAssembly.Module,
  ) {
    super(device, 'program');
    this.uniforms = typesByName(module.uniforms);
    this.inputs = typesByName(module.inputs);
    this.slots = planInputs(module.inputs);
    const record = device.heap.allocate(programBytes(module), 'the program');
    storeProgram(device.heap, record, module);
    this.allocation.adopt(record, []);
    device.programs.load(record, compiled);
  }

  writeDraw(list: DrawList, draw: number, mesh: MeshResource, options: DrawOptions): void {
    const { device, module, slots } = this;
    const { heap } = device;
    for (const name of BUILT_IN_ONLY) {
      if (options[name] !== undefined)
        throw new TypeError(`${name} belongs to the built-in shading: give a program what it needs in uniforms`);
    }
    const uniforms = list.reserveZeroed(module.uniformBytes);
    writeUniforms(device, list, module.uniforms, uniforms, options);
    const inputs = list.reserveZeroed(slots.length * InputBinding.BYTES);
    bindInputs(heap, inputs, slots, mesh);

    writeProgram(heap, draw, this.usedBy(list), module);
    heap.setWord(draw + Draw.uniforms, uniforms);
    heap.setWord(draw + Draw.inputs, inputs);
    heap.setWord(draw + Draw.matrix, storeIdentity(device, list));
    heap.u8[draw + Draw.outputs] = 1;
  }
}
