// Each WebAssembly memory reserves gigabytes of address space, so queues with as many threads share one device. A queue
// that nobody uses may be dead, but the collector tells of that late, and never inside one task. So when the memory would
// have to grow, idle queues are paged out to ordinary buffers, which the collector counts, and frees by itself.
import { remembered } from '../../common/memoize.js';
import { OutOfMemoryError } from '../../common/memory.js';
import { IdleTimer } from '../../common/pace.js';
import { inviteCollector } from '../../common/platform.js';
import { type Device, closeDevice, createDeviceNow } from '../device.js';

const MB = 2 ** 20;
/** What idle queues may hold between them before one is paged out. */
const IDLE_BYTES = 256 * MB;
/** Likewise for one that has come back before, and is likely to again. */
const RETURNING_IDLE_BYTES = 1536 * MB;
/** The rest of the 4 GiB is for what a pass needs meanwhile. */
const RESIDENT_BYTES = 3072 * MB;
const MOST_RESIDENTS = 512;
/** A memory cannot shrink, so an idle device that has this much to spare, and half of its memory, is replaced. */
const SPARE_BYTES = 64 * MB;

/** Room for a frame of 2048×2048 pixels, so that the bins seldom move. */
const USUAL_TILES = 1024;

/** A queue's storage, while it lies in the device's memory. */
export interface Resident {
  readonly heldBytes: number;
  readonly hasReturned: boolean;
  readonly hasWork: boolean;
  /** Runs its commands, moves its storage out, and leaves. */
  pageOut(): void;
}

const devices = new Map<number, SharedDevice>();

export class SharedDevice {
  static withThreads(threads: number): SharedDevice {
    return remembered(devices, threads, () => new SharedDevice(threads));
  }

  readonly device: Device;
  /** The one that was used last. */
  latest: Resident | undefined;
  /** In the order of their last use. */
  private readonly residents = new Set<Resident>();
  private readonly idleTimer = new IdleTimer(() => this.tidy());
  /** What was taken when the collector was last invited, or has been since, if that is less. */
  private invitedAt = 0;

  private constructor(private readonly threads: number) {
    this.device = createDeviceNow(threads);
    this.device.bins.reserve(USUAL_TILES);
  }

  use(resident: Resident): void {
    const { residents } = this;
    if (!residents.delete(resident) && residents.size >= MOST_RESIDENTS) residents.values().next().value?.pageOut();
    residents.add(resident);
    this.latest = resident;
  }

  leave(resident: Resident): void {
    this.residents.delete(resident);
    if (this.latest === resident) this.latest = undefined;
    this.noteUse();
  }

  noteUse(): void {
    this.idleTimer.touch();
  }

  /** Runs `allocate`, which takes about so many bytes for the resident. It may run other queues' commands first. */
  makeRoomFor<Result>(resident: Resident, bytes: number, allocate: () => Result): Result {
    const { heap, executor } = this.device;
    this.noteUse();
    if (heap.hasRoomFor(bytes)) return allocate();
    const others = [...this.residents].filter((other) => other !== resident);
    let idleBytes = others.reduce((sum, { heldBytes }) => sum + heldBytes, 0);
    for (const other of others) {
      const allowed = other.hasReturned ? RETURNING_IDLE_BYTES : IDLE_BYTES;
      if (idleBytes <= Math.min(allowed, RESIDENT_BYTES - resident.heldBytes - bytes)) continue;
      // Its commands would hold the thread until the frame that is under way has ended.
      if (executor.isBusy && other.hasWork) continue;
      idleBytes -= other.heldBytes;
      other.pageOut();
      if (heap.hasRoomFor(bytes)) break;
    }
    try {
      return allocate();
    } catch (error) {
      if (!(error instanceof OutOfMemoryError) || bytes > heap.mostBytes) throw error;
      for (const other of others) other.pageOut();
      return allocate();
    }
  }

  private tidy(): void {
    const { heap, executor } = this.device;
    const { takenBytes } = heap;
    if (executor.isBusy) return this.noteUse();
    if (heap.u8.length - takenBytes > Math.max(SPARE_BYTES, takenBytes))
      for (const resident of this.residents) resident.pageOut();
    if (this.residents.size === 0) {
      this.idleTimer.stop();
      devices.delete(this.threads);
      void closeDevice(this.device);
    } else if (takenBytes > this.invitedAt + SPARE_BYTES) {
      inviteCollector((this.invitedAt = takenBytes));
    } else {
      this.invitedAt = Math.min(this.invitedAt, takenBytes);
    }
  }
}
