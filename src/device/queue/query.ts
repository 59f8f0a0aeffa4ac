import type { Recorder } from './recorder.js';
import { Resource } from './resource.js';

export class Query extends Resource {
  constructor(recorder: Recorder, owner: object) {
    super(recorder, 4, 'a query', owner);
    recorder.device.heap.setWord(this.address, 0);
  }

  /** Whether any sample of any draw that named it has passed its tests. */
  get anyPassed(): boolean {
    const { recorder } = this;
    if (recorder.pass?.uses.has(this)) recorder.flush();
    return recorder.device.heap.word(this.address) !== 0;
  }
}
