// One thread's instances of compiled programs. A program's code lies in the shared memory, so a worker can compile
// it the moment that the core first asks for it, without a message.
import { Frame, PROGRAM_SLOTS, Program, ProgramStage } from '../generated/layout.js';

const STAGES = { vertex: ProgramStage.Vertex, fragment: ProgramStage.Fragment, coverage: ProgramStage.Coverage };
const SLOT_SIZE = Object.keys(STAGES).length;

export interface ProgramHost {
  lookUp: WebAssembly.ExportValue;
  table: WebAssembly.Table;
}

export class ProgramRunner {
  private core!: ProgramHost;
  private firstIndex = 0;
  private readonly instances = new Map<number, WebAssembly.Exports>();

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly scratch: number,
    private readonly frame: number,
    private readonly heartbeat: number,
  ) {}

  attach(core: ProgramHost): void {
    this.core = core;
    this.firstIndex = core.table.grow(PROGRAM_SLOTS * SLOT_SIZE);
  }

  /** See assembly/shading/program/call.ts. */
  readonly load = (record: number, slot: number): number => {
    const stages = this.instantiate(record >>> 0);
    const first = this.firstIndex + slot * SLOT_SIZE;
    for (const [name, stage] of Object.entries(STAGES)) this.core.table.set(first + stage, stages[name] ?? null);
    return first;
  };

  /** Engines share the machine code of equal modules, so only the first thread really compiles. */
  instantiate(record: number, compiled?: WebAssembly.Module): WebAssembly.Exports {
    const { memory, scratch, heartbeat, instances } = this;
    const fields = new DataView(memory.buffer, record);
    const serial = fields.getUint32(Program.serial, true);
    const known = instances.get(serial);
    if (known) return known;
    const [start, length] = [Program.code, Program.codeBytes].map((field) => fields.getUint32(field, true));
    const code = new Uint8Array(memory.buffer, start, length);
    const env = { memory, scratch, heartbeat, halt: this.frame + Frame.isHalted, lookUp: this.core.lookUp };
    const { exports } = new WebAssembly.Instance(compiled ?? new WebAssembly.Module(code.slice()), { env });
    // The oldest goes. If it is still in use, it comes back.
    if (instances.size === PROGRAM_SLOTS) instances.delete(instances.keys().next().value as number);
    instances.set(serial, exports);
    return exports;
  }
}
