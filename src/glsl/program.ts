import type { Device } from '../device/device.js';
import type { DrawList } from '../device/draw-list.js';
import { Draw, InputBinding, NO_SLOT, Program } from '../device/generated/layout.js';
import type { MeshResource } from '../raster/mesh.js';
import { ProgramResource } from '../raster/program.js';
import type { DrawOptions } from '../raster/types.js';
import { IDENTITY, storeMatrix } from '../raster/vertex-stage.js';
import { type InputSlot, bindInputs, planInputs } from './inputs.js';
import type { ProgramModule } from './program-module.js';
import { type Type, typeName } from './types.js';
import { writeUniforms } from './uniforms.js';

const BUILT_IN_ONLY = ['matrix', 'color', 'texture', 'light', 'alphaCutoff'] as const;

let lastSerial = 0;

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
    const { heap } = device;
    this.uniforms = typesByName(module.uniforms);
    this.inputs = typesByName(module.inputs);
    this.slots = planInputs(module.inputs);
    const [record, code] = heap.transaction('the program', (allocate) => [
      allocate(Program.BYTES),
      allocate(module.code.length),
    ]);
    heap.u8.set(module.code, code);
    heap.setWord(record + Program.serial, ++lastSerial);
    heap.setWord(record + Program.code, code);
    heap.setWord(record + Program.codeBytes, module.code.length);
    heap.setWord(record + Program.inputCount, this.slots.length);
    for (const field of ['smoothCount', 'flatCount', 'pointSizeSlot'] as const)
      heap.setWord(record + Program[field], module[field]);
    for (const field of ['readsBuiltIns', 'discards'] as const) heap.setFlag(record + Program[field], module[field]);
    this.adopt(record, [code]);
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

    heap.setWord(draw + Draw.program, this.usedBy(list));
    heap.setWord(draw + Draw.uniforms, uniforms);
    heap.setWord(draw + Draw.inputs, inputs);
    heap.setWord(
      draw + Draw.matrix,
      list.storeOnce(IDENTITY, () => storeMatrix(heap, list, 'matrix', IDENTITY)),
    );
    heap.setWord(
      draw + Draw.varyingCount,
      module.smoothCount + module.flatCount + (module.pointSizeSlot === NO_SLOT ? 0 : 1),
    );
    heap.setFlag(draw + Draw.discards, module.discards || module.replacesDepth);
    heap.setFlag(draw + Draw.replacesDepth, module.replacesDepth);
  }
}
