import { MAX_SIDE } from '../../device/index.js';
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLsizei, nullable } from '../api/idl.js';
import { GlObject, WebGLRenderbuffer, checkLive, handleOf, objectCalls, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { type Format, channelBits } from '../formats/format.js';
import { Subresource } from '../formats/subresource.js';
import { findRenderbufferFormat } from '../formats/table.js';

const MAX_SAMPLES = 4;

export class Renderbuffer extends GlObject {
  wasBound = false;
  subresource: Subresource | undefined;
  /** Goes up whenever it gets new storage. */
  revision = 0;

  protected override free(): void {
    this.subresource?.dispose();
  }
}

export const MaybeRenderbuffer = nullable(objectOf<Renderbuffer>(WebGLRenderbuffer));

export function checkRenderbufferTarget(target: number): void {
  if (target !== GL.RENDERBUFFER) invalidEnum('the target must be RENDERBUFFER');
}

function checkBound(context: Context, target: number): Renderbuffer {
  checkRenderbufferTarget(target);
  return context.framebuffers.renderbuffer ?? invalidOperation('no renderbuffer is bound');
}

function checkFormat(context: Context, name: number): Format {
  return findRenderbufferFormat(context, name) ?? invalidEnum('this format cannot be drawn to');
}

function bindRenderbuffer(context: Context, target: number, renderbuffer: Renderbuffer | null): void {
  checkLive(context, renderbuffer);
  checkRenderbufferTarget(target);
  if (renderbuffer) renderbuffer.wasBound = true;
  context.framebuffers.renderbuffer = renderbuffer;
}

function storage(context: Context, target: number, samples: number, name: number, width: number, height: number): void {
  const renderbuffer = checkBound(context, target);
  if (samples < 0 || width < 0 || height < 0) invalidValue('the size or the number of samples is negative');
  const format = checkFormat(context, name);
  if (width > MAX_SIDE || height > MAX_SIDE) invalidValue('the size is too large');
  if (samples > (format.layout.isInteger || name === GL.DEPTH_STENCIL ? 0 : MAX_SAMPLES)) {
    invalidOperation('this format cannot have so many samples');
  }
  const subresource = new Subresource(
    context.queue,
    format,
    { width, height, depth: 1 },
    'target',
    samples ? MAX_SAMPLES : 1,
  );
  renderbuffer.subresource?.dispose();
  renderbuffer.subresource = subresource;
  renderbuffer.revision++;
}

function getRenderbufferParameter(context: Context, target: number, name: number): number {
  const { subresource } = checkBound(context, target);
  if (name === GL.RENDERBUFFER_WIDTH) return subresource?.width ?? 0;
  if (name === GL.RENDERBUFFER_HEIGHT) return subresource?.height ?? 0;
  if (name === GL.RENDERBUFFER_INTERNAL_FORMAT) return subresource?.format.name ?? GL.RGBA4;
  if (name === GL.RENDERBUFFER_SAMPLES && context.version === 2)
    return subresource?.samples === MAX_SAMPLES ? MAX_SAMPLES : 0;
  if (name < GL.RENDERBUFFER_RED_SIZE || name > GL.RENDERBUFFER_STENCIL_SIZE) invalidEnum('unknown parameter');
  return channelBits(subresource?.format, name - GL.RENDERBUFFER_RED_SIZE);
}

function getInternalformatParameter(context: Context, target: number, formatName: number, name: number): Int32Array {
  checkRenderbufferTarget(target);
  // These two can be drawn to, but only as textures.
  const hasSamples =
    formatName !== GL.RGB && formatName !== GL.RGBA && !checkFormat(context, formatName).layout.isInteger;
  if (name !== GL.SAMPLES) invalidEnum('unknown parameter');
  return Int32Array.from(hasSamples ? [MAX_SAMPLES] : []);
}

export const RENDERBUFFERS: CallGroup = {
  both: {
    ...objectCalls('Renderbuffer', MaybeRenderbuffer, {
      create: (context) => new Renderbuffer(context, WebGLRenderbuffer),
      unbind({ framebuffers }, renderbuffer) {
        if (framebuffers.renderbuffer === renderbuffer) framebuffers.renderbuffer = null;
        framebuffers.detachFromBound(renderbuffer);
      },
      exists: (renderbuffer) => renderbuffer.wasBound,
    }),
    bindRenderbuffer: call([GLenum, MaybeRenderbuffer], bindRenderbuffer),
    renderbufferStorage: call([GLenum, GLenum, GLsizei, GLsizei], (context, target, format, width, height) =>
      storage(context, target, 0, format, width, height),
    ),
    getRenderbufferParameter: call([GLenum, GLenum], getRenderbufferParameter, null),
  },
  webgl2: {
    renderbufferStorageMultisample: call([GLenum, GLsizei, GLenum, GLsizei, GLsizei], storage),
    getInternalformatParameter: call([GLenum, GLenum, GLenum], getInternalformatParameter, null),
  },
  parameters: {
    [GL.RENDERBUFFER_BINDING]: ({ framebuffers }) => handleOf(framebuffers.renderbuffer),
    [GL.MAX_RENDERBUFFER_SIZE]: () => MAX_SIDE,
    ...sinceWebGL2({ [GL.MAX_SAMPLES]: () => MAX_SAMPLES }),
  },
};
