// The pass that a queue is recording. It runs when something needs its result, or is about to change what it reads.
import type { Device } from '../device.js';
import { ATTACHMENT_PLACES, DEPTH_PLACE, STENCIL_PLACE } from '../generated/layout.js';
import { countTiles } from '../images/layer.js';
import type { Attachments } from '../passes/attachments.js';
import type { Bins } from '../passes/bins.js';
import { DrawList } from '../passes/draw-list.js';
import { LoopBudgetError, drawPass } from '../passes/passes.js';
import type { Round } from '../threads/task-board.js';
import { WorkerLostError } from '../threads/worker-pool.js';
import type { Plane } from './image.js';
import { QueueMemory } from './memory.js';
import type { Targets } from './types.js';

/** A pass that holds more than this is run, so that a program which never looks at its picture stays small. */
const MAX_PASS_BYTES = 16 * 2 ** 20;

export interface Pass {
  readonly list: DrawList;
  readonly planes: readonly (Plane | undefined)[];
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  /** A bit for each location that has a colour. */
  readonly colors: number;
  /** What its draws read. That also keeps it from the collector. */
  readonly uses: Set<object>;
}

const planeAt = ({ colors, depth, stencil }: Targets, place: number): Plane | undefined =>
  place === DEPTH_PLACE ? depth : place === STENCIL_PLACE ? stencil : colors[place];

export class Recorder {
  readonly memory: QueueMemory;
  pass: Pass | undefined;
  private isReportingFault = false;

  constructor(
    threads: number,
    private readonly onFault: (reason: string) => void,
  ) {
    this.memory = new QueueMemory(threads, this);
  }

  get device(): Device {
    return this.memory.device;
  }

  isDrawingTo(targets: Targets): boolean {
    const { pass } = this;
    if (!pass) return false;
    for (let place = 0; place < ATTACHMENT_PLACES; place++)
      if (pass.planes[place] !== planeAt(targets, place)) return false;
    return true;
  }

  /** The pass that the next draw to these targets joins. */
  passFor(targets: Targets): Pass {
    if (this.pass && this.isDrawingTo(targets) && this.pass.list.heldBytes < MAX_PASS_BYTES) return this.pass;
    this.flush();
    return (this.pass = this.openPass(targets));
  }

  private openPass(targets: Targets): Pass {
    const planes = Array.from({ length: ATTACHMENT_PLACES }, (_, place) => planeAt(targets, place));
    const { width, height, samples } = (planes.find(Boolean) as Plane).image;
    const colors = targets.colors.reduce((bits, plane, location) => (plane ? bits | (1 << location) : bits), 0);
    // Running the pass must not be what runs out of memory.
    this.binsFor({ width, height });
    const list = new DrawList(this.device.heap);
    this.memory.passBlocks = list.blocks;
    return { list, planes, width, height, samples, colors, uses: new Set() };
  }

  /** `copies` get the resolved samples of the pass's planes. */
  flush(copies?: Attachments): void {
    const { pass } = this;
    if (!pass) return;
    this.pass = undefined;
    for (const plane of pass.planes) plane?.image.noteChange();
    this.runRounds(drawPass(this.device, this.binsFor(pass), pass.list, pass.planes, copies));
    pass.list.release();
  }

  /** After a fault, the rest is left undone. */
  runRounds(rounds: Iterable<Round>): void {
    const { device } = this;
    try {
      if (device.disposed) throw new WorkerLostError();
      for (const [task, count] of rounds) device.pool.runNow(task, count);
    } catch (error) {
      if (error instanceof LoopBudgetError) return this.report(error.message);
      // Whatever stopped a thread, nothing on this device can be trusted any more.
      device.disposed = true;
      void device.pool.dispose();
      this.report(error instanceof WorkerLostError ? 'A worker thread stopped while it was drawing' : String(error));
    }
  }

  run(...round: Round): void {
    this.runRounds([round]);
  }

  /** For blocks that the pass may still read. */
  freeLaterIfUsed(user: object): ((block: number) => void) | undefined {
    const { pass } = this;
    return pass?.uses.has(user) ? (block) => pass.list.freeLater(block) : undefined;
  }

  dispose(): void {
    this.pass = undefined;
    // The call that met the fault still has to end, and may use its resources until then.
    if (this.isReportingFault) void Promise.resolve().then(() => this.dispose());
    else this.memory.freeAll();
  }

  private report(reason: string): void {
    this.isReportingFault = true;
    try {
      this.onFault(reason);
    } finally {
      this.isReportingFault = false;
    }
  }

  private binsFor({ width, height }: { width: number; height: number }): Bins {
    return this.memory.binsFor(countTiles(width, height));
  }
}
