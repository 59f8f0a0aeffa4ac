// The state behind one public context.
import { Queue, type QueueOptions } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { BufferState } from '../buffers/buffer-state.js';
import { VertexState } from '../buffers/vertex-state.js';
import type { DrawingBuffer } from '../canvas/drawing-buffer.js';
import { Draw } from '../drawing/draw.js';
import { FeedbackState } from '../drawing/feedback/feedback-state.js';
import { QueryState } from '../drawing/queries.js';
import { FixedFunctionState } from '../drawing/state/fixed-function.js';
import { FramebufferState } from '../framebuffers/framebuffer-state.js';
import { ProgramState } from '../programs/program-state.js';
import { TextureState } from '../textures/texture-state.js';
import { ErrorLog } from './error-log.js';
import { LOSE_CONTEXT, Loss } from './loss.js';

export interface Task {
  isOver: boolean;
}

/** Queries and fences may show their results only in a later task of the event loop. One timer serves each task. */
class TaskTracker {
  private latest: Task = { isOver: true };

  get current(): Readonly<Task> {
    if (this.latest.isOver) {
      const task: Task = (this.latest = { isOver: false });
      setTimeout(() => (task.isOver = true), 0);
    }
    return this.latest;
  }
}

let epochs = 0;

export class Context {
  /** Marks the objects that are valid here. It changes when the context is lost, and when it is restored. */
  epoch = 0;
  isLost = false;
  readonly tasks = new TaskTracker();
  readonly errors = new ErrorLog();
  readonly loss = new Loss(this);
  /** The objects of the enabled extensions, by the names that their specifications give. */
  readonly extensions = new Map<string, object>();

  drawingBuffer!: DrawingBuffer;
  // `resetState` makes these, in this order.
  queue!: Queue;
  state!: FixedFunctionState;
  buffers!: BufferState;
  vertices!: VertexState;
  feedback!: FeedbackState;
  queries!: QueryState;
  draw!: Draw;
  programs!: ProgramState;
  textures!: TextureState;
  framebuffers!: FramebufferState;

  constructor(
    readonly version: 1 | 2,
    private readonly makeDrawingBuffer: (context: Context) => DrawingBuffer,
    private readonly options: QueueOptions,
  ) {
    this.start();
  }

  /** Whether that extension is enabled. */
  has(extension: string): boolean {
    return this.extensions.has(extension);
  }

  /** For an error that does not end its call. Others are thrown: see api/errors.ts. */
  recordError(code: number, reason: string): void {
    this.errors.record(code, reason);
  }

  /** Frees all that the context holds. The event follows in a task of its own. */
  lose(reason = '', isFault = false): void {
    if (this.isLost) return;
    this.isLost = true;
    this.epoch = ++epochs;
    this.errors.reset(GL.CONTEXT_LOST_WEBGL);
    if (isFault) this.errors.warn(GL.CONTEXT_LOST_WEBGL, reason);
    for (const name of this.extensions.keys()) if (name !== LOSE_CONTEXT) this.extensions.delete(name);
    this.queue.dispose();
    // A library may hold on to a lost context, and to its objects, for good.
    this.resetState();
    this.loss.announce(reason, isFault);
  }

  /** Gives the context the state of a new one. */
  start(): void {
    this.isLost = false;
    this.epoch = ++epochs;
    this.errors.reset();
    this.drawingBuffer = this.makeDrawingBuffer(this);
    this.resetState();
  }

  private resetState(): void {
    this.queue = Queue.shared(this.options, this);
    this.state = new FixedFunctionState(this.drawingBuffer.width, this.drawingBuffer.height);
    this.buffers = new BufferState(this);
    this.vertices = new VertexState(this);
    this.feedback = new FeedbackState(this);
    this.queries = new QueryState();
    this.draw = new Draw(this);
    this.programs = new ProgramState();
    this.textures = new TextureState(this);
    this.framebuffers = new FramebufferState(this);
  }
}
