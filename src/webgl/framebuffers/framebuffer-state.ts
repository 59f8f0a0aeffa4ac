import type { Plane } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidFramebufferOperation, invalidOperation } from '../api/errors.js';
import type { GlObject } from '../api/objects.js';
import type { Context } from '../context/context.js';
import type { Format } from '../formats/format.js';
import { sizedFormat } from '../formats/table.js';
import { CompleteFramebuffer, type Formats, type Framebuffer, type Selection } from './framebuffer.js';
import type { Renderbuffer } from './renderbuffers.js';

export interface ReadBuffer {
  /** Of one sample. */
  readonly plane: Plane;
  readonly format: Format;
}

/** Wherever a framebuffer may be null, that is the canvas. */
export class FramebufferState {
  drawBinding: Framebuffer | null = null;
  readBinding: Framebuffer | null = null;
  renderbuffer: Renderbuffer | null = null;
  private readonly canvasSelection: Selection = { drawBuffers: 1, readLocation: 0 };
  private defaultFramebuffer: CompleteFramebuffer | undefined;

  constructor(private readonly context: Context) {}

  isTarget(target: number): boolean {
    if (target === GL.FRAMEBUFFER) return true;
    return this.context.version === 2 && (target === GL.DRAW_FRAMEBUFFER || target === GL.READ_FRAMEBUFFER);
  }

  /** What is bound to it. */
  checkTarget(target: number): Framebuffer | null {
    if (!this.isTarget(target)) invalidEnum('unknown framebuffer target');
    return target === GL.READ_FRAMEBUFFER ? this.readBinding : this.drawBinding;
  }

  selectionOf(framebuffer: Framebuffer | null): Selection {
    return framebuffer ?? this.canvasSelection;
  }

  formatsOf(framebuffer: Framebuffer | null): Formats {
    if (framebuffer) return framebuffer.formats;
    const { format, attributes } = this.context.drawingBuffer;
    const packed = attributes.depth && attributes.stencil ? GL.DEPTH24_STENCIL8 : undefined;
    return {
      colors: [sizedFormat(format)],
      depth: attributes.depth ? sizedFormat(packed ?? GL.DEPTH_COMPONENT24) : undefined,
      stencil: attributes.stencil ? sizedFormat(packed ?? GL.STENCIL_INDEX8) : undefined,
    };
  }

  checkComplete(framebuffer: Framebuffer | null): CompleteFramebuffer {
    if (framebuffer) return framebuffer.complete ?? invalidFramebufferOperation('the framebuffer is incomplete');
    const { targets } = this.context.drawingBuffer;
    const { drawBuffers } = this.canvasSelection;
    if (this.defaultFramebuffer?.targets !== targets || this.defaultFramebuffer.selectedBuffers !== drawBuffers) {
      this.defaultFramebuffer = new CompleteFramebuffer(targets, this.formatsOf(null), drawBuffers);
    }
    return this.defaultFramebuffer;
  }

  forDrawing(): CompleteFramebuffer {
    if (!this.drawBinding) this.context.drawingBuffer.willChange();
    return this.checkComplete(this.drawBinding);
  }

  /** For readPixels and copies, which see the canvas resolved, but refuse other multisampled images. */
  forReading(): ReadBuffer {
    const { readBinding } = this;
    const { targets, formats, samples } = this.checkComplete(readBinding);
    const location = this.selectionOf(readBinding).readLocation ?? invalidOperation('the read buffer is NONE');
    const format = formats.colors[location] ?? invalidOperation('the read buffer has no image');
    if (!readBinding) return { plane: this.context.drawingBuffer.resolved(), format };
    if (samples > 1) invalidOperation('the read buffer is multisampled');
    return { plane: targets.colors[location]!, format };
  }

  /** Framebuffers that are not bound keep a deleted object. */
  detachFromBound(object: GlObject): void {
    this.drawBinding?.detach(object);
    this.readBinding?.detach(object);
  }
}
