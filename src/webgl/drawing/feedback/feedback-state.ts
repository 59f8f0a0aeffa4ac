import { GlObject, WebGLTransformFeedback } from '../../api/objects.js';
import { type BufferObject, MAX_FEEDBACK_BUFFERS, createRanges } from '../../buffers/buffer-object.js';
import type { Context } from '../../context/context.js';
import type { Capture } from './capture.js';

export class FeedbackObject extends GlObject {
  readonly ranges = createRanges(MAX_FEEDBACK_BUFFERS);
  wasBound = false;
  /** It is active while it has one. */
  capture: Capture | undefined = undefined;
  isPaused = false;

  constructor(context: Context) {
    super(context, WebGLTransformFeedback);
  }

  detach(buffer: BufferObject): void {
    for (const range of this.ranges) if (range.buffer === buffer) range.set(null);
  }

  protected override free(): void {
    for (const range of this.ranges) range.set(null);
  }
}

export class FeedbackState {
  readonly defaultObject: FeedbackObject;
  /** The one that is bound. */
  current: FeedbackObject;
  /** Of all the objects that are active. One that is paused need not be bound. */
  readonly captures = new Set<Capture>();

  constructor(context: Context) {
    this.current = this.defaultObject = new FeedbackObject(context);
  }

  get isActive(): boolean {
    return this.current.capture !== undefined;
  }

  get isPaused(): boolean {
    return this.current.isPaused;
  }

  /** What a draw would add to. */
  get running(): Capture | undefined {
    return this.current.isPaused ? undefined : this.current.capture;
  }

  usesProgram(program: object): boolean {
    return [...this.captures].some((capture) => capture.program === program);
  }
}
