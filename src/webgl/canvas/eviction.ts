// Garbage collection frees a dropped context too late, and never inside one loop. So, as in browsers, making a context
// loses those that were drawn to longest ago. Unlike there, that happens only once they hold much memory as well.
import type { Context } from '../context/context.js';

const ALWAYS_KEPT = 16;
const MOST_BYTES = 32 * 2 ** 20;
/** Stands for a context's programs and state, which the device does not count. */
const OVERHEAD_BYTES = 2 ** 18;
/** A context that holds nothing is most likely a probe, so only the latest few are watched for a change. */
const MOST_EMPTY = 64;

const watched = new Set<Tenancy>();
let clock = 0;

/** A context's claim to memory. It does not keep the context alive. */
export class Tenancy {
  private readonly context: WeakRef<Context>;
  private lastUse = 0;
  private isWatched = false;

  constructor(context: Context) {
    Tenancy.makeRoom();
    this.context = new WeakRef(context);
    this.renew();
  }

  renew(): void {
    this.lastUse = ++clock;
    if (!this.isWatched) watched.add(this);
    this.isWatched = true;
  }

  private end(): void {
    watched.delete(this);
    this.isWatched = false;
  }

  private static makeRoom(): void {
    if (watched.size < ALWAYS_KEPT) return;
    let [holders, empties, bytes] = [1, 0, 0];
    for (const tenancy of [...watched].sort((a, b) => b.lastUse - a.lastUse)) {
      const context = tenancy.context.deref();
      if (!context || context.isLost) {
        tenancy.end();
      } else if (context.queue.heldBytes === 0) {
        if (++empties > MOST_EMPTY) tenancy.end();
      } else {
        bytes += context.queue.heldBytes + OVERHEAD_BYTES;
        if (++holders > ALWAYS_KEPT && bytes > MOST_BYTES) context.lose('there are too many contexts');
      }
    }
  }
}
