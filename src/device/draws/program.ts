// A compiled program in the device's memory, and its part of a draw's record.
import { Draw, NO_SLOT, Program } from '../generated/layout.js';
import type { Heap } from '../heap.js';

/** What the core needs of a compiled program. */
export interface ProgramCode {
  code: Uint8Array<ArrayBuffer>;
  inputCount: number;
  smoothCount: number;
  flatCount: number;
  pointSizeSlot: number;
  builtInsRead: number;
  discards: boolean;
  replacesDepth: boolean;
}

let lastSerial = 0;

export const programBytes = ({ code }: ProgramCode): number => Program.BYTES + code.length;

/** Fills a block of `programBytes`, which holds no address and so may be moved. */
export function storeProgram(heap: Heap, record: number, program: ProgramCode): void {
  const { code } = program;
  heap.u8.set(code, record + Program.BYTES);
  heap.setWord(record + Program.serial, ++lastSerial);
  heap.setWord(record + Program.codeBytes, code.length);
  for (const field of ['inputCount', 'smoothCount', 'flatCount', 'builtInsRead'] as const)
    heap.setWord(record + Program[field], program[field]);
  heap.setFlag(record + Program.discards, program.discards);
}

export function writeProgram(heap: Heap, draw: number, record: number, program: ProgramCode): void {
  const { smoothCount, flatCount, pointSizeSlot, discards, replacesDepth } = program;
  heap.setWord(draw + Draw.program, record);
  heap.setWord(draw + Draw.pointSizeSlot, pointSizeSlot);
  heap.setWord(draw + Draw.varyingCount, smoothCount + flatCount + (pointSizeSlot === NO_SLOT ? 0 : 1));
  heap.setFlag(draw + Draw.discards, discards || replacesDepth);
  heap.setFlag(draw + Draw.replacesDepth, replacesDepth);
}
