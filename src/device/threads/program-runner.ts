// One thread's instances of compiled programs. A program's code lies in the shared memory, so a worker can compile
// it the moment that the core first asks for it, without a message.
import { Frame, Program, ProgramStage } from '../generated/layout.js';

const MAX_INSTANCES = 256;

type StageFunction = (uniforms: number, inputs: number, count: number, positions: number, varyings: number) => number;

export class ProgramRunner {
  /** The core's. */
  lookUp!: WebAssembly.ExportValue;
  private words = new Uint32Array(0);
  private readonly stagesBySerial = new Map<number, Record<ProgramStage, StageFunction>>();

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly scratch: number,
    private readonly frame: number,
    private readonly heartbeat: number,
  ) {}

  readonly run = (
    record: number,
    stage: ProgramStage,
    uniforms: number,
    inputs: number,
    count: number,
    positions: number,
    varyings: number,
  ): number => {
    const stages = this.stagesBySerial.get(this.word(record + Program.serial)) ?? this.load(record >>> 0);
    this.words[this.heartbeat >>> 2]++;
    return stages[stage](uniforms, inputs, count, positions, varyings);
  };

  /** Engines share the machine code of equal modules, so only the first thread really compiles. */
  load(record: number, compiled?: WebAssembly.Module): Record<ProgramStage, StageFunction> {
    const { memory, scratch, heartbeat, lookUp, stagesBySerial } = this;
    const code = new Uint8Array(memory.buffer, record + Program.BYTES, this.word(record + Program.codeBytes));
    const env = { memory, scratch, heartbeat, halt: this.frame + Frame.isHalted, lookUp };
    const { exports } = new WebAssembly.Instance(compiled ?? new WebAssembly.Module(code.slice()), { env });
    const stages = {
      [ProgramStage.Vertex]: exports.vertex as StageFunction,
      [ProgramStage.Fragment]: exports.fragment as StageFunction,
    };
    // The oldest goes. If it is still in use, it comes back.
    if (stagesBySerial.size === MAX_INSTANCES) stagesBySerial.delete(stagesBySerial.keys().next().value as number);
    stagesBySerial.set(this.word(record + Program.serial), stages);
    return stages;
  }

  private word(address: number): number {
    if (address >>> 2 >= this.words.length) this.words = new Uint32Array(this.memory.buffer);
    return this.words[address >>> 2];
  }
}
