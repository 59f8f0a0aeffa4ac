// Calls a compiled stage through this thread's table of functions, with no JavaScript in between.
import { Draw, HOT_PROGRAM, PROGRAM_SLOTS, Program, ProgramStage } from '../../layout';
import { frame, reserve } from '../../workspace';

/** The host puts the stages of its instance of the program into the table, and returns the index of the first. */
@external('host', 'loadProgram')
declare function loadProgram(program: Program, slot: i32): u32;

/** A word whose changes show that this thread is still at work. */
@external('host', 'heartbeat')
declare const heartbeat: usize;

/** A draw's stages share their scratch memory with those of all other draws. */
let lastDraw: Draw | null = null;
let lastStage = ProgramStage.Vertex;


@unmanaged
class Slot {
  serial: i32;
  firstFunction: u32;
}

const slots = reserve(PROGRAM_SLOTS * offsetof<Slot>());
let hasSlots = false;

/** A task starts with this, since another draw may now have an earlier one's address. */
export function forgetDraw(): void {
  lastDraw = null;
  if (!hasSlots) memory.fill(slots, 0, PROGRAM_SLOTS * offsetof<Slot>());
  hasSlots = true;
}

/** For 1 to 64 records. A loop that runs out of budget halts the frame. */
export function runStage(
  draw: Draw,
  stage: ProgramStage,
  records: usize,
  count: i32,
  positions: usize = 0,
  varyings: usize = 0,
): void {
  assert(count > 0 && count <= 64 && hasSlots, 'bad call of a stage');
  if (frame.isHalted) return;
  const program = changetype<Program>(draw.program),
    index = program.serial & (PROGRAM_SLOTS - 1),
    slot = changetype<Slot>(slots + index * offsetof<Slot>());
  if (slot.serial != program.serial) {
    slot.firstFunction = loadProgram(program, index);
    slot.serial = program.serial;
  }
  const isNewDraw = draw != lastDraw || stage != lastStage,
    members = ~(<u64>0) >>> (64 - count);
  lastDraw = draw;
  lastStage = stage;
  store<u32>(heartbeat, load<u32>(heartbeat) + 1);
  // Once it is high enough, threads need not pass its cache line around.
  if (program.heat < HOT_PROGRAM) program.heat += count;
  if (call_indirect<i32>(slot.firstFunction + stage, draw.uniforms, members, isNewDraw, records, positions, varyings))
    frame.isHalted = true;
}
