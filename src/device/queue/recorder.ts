// The pass that a queue is recording. It runs when something needs its result, or is about to change what it reads.
import { isError } from '../../common/realm.js';
import type { Device } from '../device.js';
import { ATTACHMENT_PLACES, DEPTH_PLACE, STENCIL_PLACE } from '../generated/layout.js';
import { countTiles } from '../images/layer.js';
import type { Attachments } from '../passes/attachments.js';
import type { Bins } from '../passes/bins.js';
import { DrawList } from '../passes/draw-list.js';
import { drawPass } from '../passes/passes.js';
import type { Round } from '../threads/task-board.js';
import type { Plane } from './image.js';
import { QueueMemory } from './memory.js';
import type { Targets } from './types.js';

/** A pass that holds more than this is run, so that a program which never looks at its picture stays small. */
const MAX_PASS_BYTES = 16 * 2 ** 20;

/** A loop used up its budget, or a worker was lost. The queue's images are then unfinished: dispose of it. */
export class FaultError extends Error {}

export interface Pass {
  readonly list: DrawList;
  readonly planes: readonly (Plane | undefined)[];
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  /** A bit for each location that has a colour. */
  readonly colors: number;
  /** What its draws read. */
  readonly uses: Set<object>;
}

const planeAt = ({ colors, depth, stencil }: Targets, place: number): Plane | undefined =>
  place === DEPTH_PLACE ? depth : place === STENCIL_PLACE ? stencil : colors[place];

export class Recorder {
  readonly memory: QueueMemory;
  pass: Pass | undefined;
  /** Thrown at every further use. */
  private fault: FaultError | undefined;

  constructor(threads: number, owner: object) {
    this.memory = new QueueMemory(threads, owner, this.endPass.bind(this));
  }

  get device(): Device {
    if (this.fault) throw this.fault;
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
    return { list, planes, width, height, samples, colors, uses: new Set() };
  }

  /** `copies` get the resolved samples of the pass's planes. */
  flush(copies?: Attachments): void {
    const { pass } = this;
    if (!pass) return;
    this.pass = undefined;
    for (const plane of pass.planes) plane?.image.noteChange();
    try {
      this.runRounds(drawPass(this.device, this.binsFor(pass), pass.list, pass.planes, copies));
    } finally {
      pass.list.release();
    }
  }

  runRounds(rounds: Iterable<Round>): void {
    const { pool } = this.device;
    try {
      for (const [task, count] of rounds) pool.runNow(task, count);
    } catch (cause) {
      throw (this.fault = new FaultError(isError(cause) ? cause.message : String(cause), { cause }));
    }
  }

  run(...round: Round): void {
    this.runRounds([round]);
  }

  /** For blocks that the pass may still read, or draw to. */
  freeLaterIfUsed(user: object): ((block: number) => void) | undefined {
    const { pass } = this;
    const isUsed = pass && (pass.uses.has(user) || pass.planes.some((plane) => plane?.image === user));
    return isUsed ? (block) => pass.list.freeLater(block) : undefined;
  }

  /** During another queue's call, or none, so a fault waits for this queue's next. */
  private endPass(runs: boolean): void {
    try {
      if (runs) this.flush();
    } catch (error) {
      if (error !== this.fault) throw error;
    }
    this.pass?.list.release();
    this.pass = undefined;
  }

  private binsFor({ width, height }: { width: number; height: number }): Bins {
    return this.memory.binsFor(countTiles(width, height));
  }
}
