// The memory and the time that one load may take, and how much a file may hold.
import { MAX_INDICES, MAX_VERTICES, OutOfMemoryError, checkMemoryLimit, outOfMemory } from '../common/memory.js';
import { Pace, checkSignal } from '../common/pace.js';

export interface BudgetOptions {
  /**
   * In bytes: of the files, and of what is made of them. What would pass it is refused before it is made. Default: 512 MB,
   * plus 256 times the size of the files.
   */
  memoryLimit?: number;
  /** Ends the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Without a `memoryLimit`, a small file must not be able to ask for gigabytes. docs/limits.md has what real models need. */
const DEFAULT_LIMIT = { bytes: 512 * 2 ** 20, forEachByteOfFile: 256 };

export class Budget extends Pace {
  /** Whether the caller has set a limit. */
  readonly isStrict: boolean;
  private readonly given: number | undefined;
  private readonly fileSizes = new Map<string, number>();
  private fileBytes = 0;
  private taken = 0;
  private failure: Error | undefined;
  private borrowers: Promise<unknown> = Promise.resolve();

  constructor({ memoryLimit, signal }: BudgetOptions = {}) {
    super(checkSignal(signal));
    this.isStrict = checkMemoryLimit(memoryLimit) < Infinity;
    this.given = memoryLimit;
  }

  get limit(): number {
    return this.given ?? DEFAULT_LIMIT.bytes + DEFAULT_LIMIT.forEachByteOfFile * this.fileBytes;
  }

  get room(): number {
    return this.limit - this.taken;
  }

  /** Raises the default limit. A file counts once, however often it is read. */
  countFile(file: string, bytes: number): void {
    this.fileBytes += bytes - (this.fileSizes.get(file) ?? 0);
    this.fileSizes.set(file, bytes);
  }

  /** Call it before allocating. `purpose` names the data in the error. */
  take(bytes: number, purpose: string): void {
    this.check();
    if (this.taken + bytes > this.limit) throw (this.failure = this.refusal(bytes, purpose));
    this.taken += bytes;
  }

  /** For what was needed only for a while. */
  giveBack(bytes: number): void {
    this.taken -= bytes;
  }

  /** Lends memory to a task. Tasks take turns, so that their needs do not add up: one must not borrow again. */
  borrow<Result>(bytes: number, purpose: string, task: () => Promise<Result>): Promise<Result> {
    const turn = this.borrowers.then(async () => {
      await this.pause();
      this.take(bytes, purpose);
      try {
        return await task();
      } finally {
        this.giveBack(bytes);
      }
    });
    this.borrowers = Promise.allSettled([turn]).then(() => {});
    return turn;
  }

  /** Throws what must end the whole load, even if a reader has caught it to go on without one part. */
  check(caught?: unknown): void {
    this.signal?.throwIfAborted();
    if (caught instanceof OutOfMemoryError) this.failure ??= caught;
    if (this.failure) throw this.failure;
  }

  private refusal(bytes: number, purpose: string): Error {
    const error = outOfMemory(purpose, bytes, this.taken, this.limit);
    if (this.given === undefined)
      error.message += '. That is the default for files of this size: to allow more, set memoryLimit or --memory-limit';
    return error;
  }
}

const LIMITS = {
  bytes: 2 ** 31 - 1,
  vertices: MAX_VERTICES,
  indices: MAX_INDICES,
  'corners in one face': 2 ** 16,
  parts: 2 ** 20,
  materials: 2 ** 20,
  'material libraries': 2 ** 16,
  'bytes of combined maps': 2 ** 31,
  'elements and properties': 2 ** 12,
  textures: 2 ** 16,
};

export function checkLimit(unit: keyof typeof LIMITS, count: number): number {
  if (count > LIMITS[unit]) throw new RangeError(`${count} ${unit} are more than the limit of ${LIMITS[unit]}`);
  return count;
}
