// Rules for a draw that WebGL adds to those of OpenGL ES.
import { invalidOperation } from '../api/errors.js';
import type { Assembly } from '../framebuffers/assembly.js';
import type { Executable } from '../programs/executable.js';
import type { FixedState } from './state/fixed-state.js';

export function checkStencilSides({ stencil: { front, back } }: FixedState): void {
  if (front.reference !== back.reference || front.readMask !== back.readMask || front.writeMask !== back.writeMask) {
    invalidOperation('front and back faces must have the same stencil reference and masks');
  }
}

export function checkOutputs(program: Executable, framebuffer: Assembly): void {
  const { drawBuffers } = framebuffer;
  if (drawBuffers & ~program.outputs) invalidOperation('the fragment shader has no output for one of the draw buffers');
  for (let location = 0; drawBuffers >> location; location++) {
    if ((drawBuffers >> location) & 1 && program.outputKind(location) !== framebuffer.kindOf(location)) {
      invalidOperation(`output ${location} is of another type than its draw buffer`);
    }
  }
}
