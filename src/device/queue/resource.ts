import type { Holding } from './memory.js';
import type { Recorder } from './recorder.js';

/** Something of a queue's that lies in the device's memory. It frees itself when it is collected. */
export abstract class Resource {
  protected readonly holding: Holding;

  constructor(
    protected readonly recorder: Recorder,
    readonly address: number,
  ) {
    this.holding = recorder.memory.open(this);
    recorder.memory.hold(this.holding, address);
  }

  /** Draws that are pending keep what they need of it. */
  dispose(): void {
    this.recorder.memory.close(this.holding, this.recorder.freeLaterIfUsed(this));
  }
}
