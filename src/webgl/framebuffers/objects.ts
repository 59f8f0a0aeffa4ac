// Making, binding and deleting framebuffers, and attaching images to them.
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLint } from '../api/idl.js';
import { WebGLFramebuffer, checkLive, handleOf, objectCalls } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { MAX_DEPTH, checkImageTarget, checkLevel } from '../textures/targets.js';
import { MaybeTexture, type Texture } from '../textures/texture.js';
import { type Attachment, checkSlot } from './attachment.js';
import { Framebuffer, MaybeFramebuffer } from './framebuffer.js';
import { MaybeRenderbuffer, type Renderbuffer, checkRenderbufferTarget } from './renderbuffers.js';

function bindFramebuffer(context: Context, target: number, framebuffer: Framebuffer | null): void {
  const { framebuffers } = context;
  checkLive(context, framebuffer);
  framebuffers.checkTarget(target);
  if (framebuffer) framebuffer.wasBound = true;
  if (target !== GL.READ_FRAMEBUFFER) framebuffers.drawBinding = framebuffer;
  if (target !== GL.DRAW_FRAMEBUFFER) framebuffers.readBinding = framebuffer;
}

function checkFramebufferStatus(context: Context, target: number): number {
  const { framebuffers } = context;
  if (!framebuffers.isTarget(target)) {
    context.recordError(GL.INVALID_ENUM, 'checkFramebufferStatus: unknown framebuffer target');
    return 0;
  }
  return framebuffers.checkTarget(target)?.status ?? GL.FRAMEBUFFER_COMPLETE;
}

/** `check` runs once the target and the attachment's name are known to be good. */
function attach(context: Context, target: number, name: number, check: () => Attachment | undefined): void {
  const framebuffer = context.framebuffers.checkTarget(target);
  const slot = checkSlot(context, name);
  const attachment = check();
  if (!framebuffer) invalidOperation('no framebuffer is bound');
  framebuffer.attach(slot, attachment);
}

function renderbufferAttachment(context: Context, target: number, object: Renderbuffer | null): Attachment | undefined {
  checkRenderbufferTarget(target);
  checkLive(context, object);
  if (!object) return undefined;
  if (!object.wasBound) invalidOperation('the renderbuffer has never been bound');
  return { object, face: 0, level: 0, layer: 0 };
}

function faceAttachment(
  context: Context,
  targetName: number,
  object: Texture | null,
  level: number,
): Attachment | undefined {
  checkLive(context, object);
  if (!object) return undefined;
  const { target, face } = checkImageTarget(targetName, false);
  if (level !== 0 && context.version === 1 && !context.has('OES_fbo_render_mipmap'))
    invalidValue('the level must be 0');
  checkLevel(target, level);
  if (object.target !== target) invalidOperation('the texture has another target');
  return { object, face, level, layer: 0 };
}

function layerAttachment(
  context: Context,
  object: Texture | null,
  level: number,
  layer: number,
): Attachment | undefined {
  checkLive(context, object);
  if (!object) return undefined;
  if (!object.target?.is3d) invalidOperation('the texture has no layers');
  checkLevel(object.target, level);
  if (layer < 0 || layer >= MAX_DEPTH) invalidValue('the layer is out of range');
  return { object, face: 0, level, layer };
}

export const FRAMEBUFFER_OBJECTS: CallGroup = {
  both: {
    ...objectCalls('Framebuffer', MaybeFramebuffer, {
      create: (context) => new Framebuffer(context, WebGLFramebuffer),
      unbind({ framebuffers }, framebuffer) {
        if (framebuffers.drawBinding === framebuffer) framebuffers.drawBinding = null;
        if (framebuffers.readBinding === framebuffer) framebuffers.readBinding = null;
      },
      exists: (framebuffer) => framebuffer.wasBound,
    }),
    bindFramebuffer: call([GLenum, MaybeFramebuffer], bindFramebuffer),
    checkFramebufferStatus: call([GLenum], checkFramebufferStatus, GL.FRAMEBUFFER_UNSUPPORTED),
    framebufferRenderbuffer: call([GLenum, GLenum, GLenum, MaybeRenderbuffer], (context, target, name, kind, object) =>
      attach(context, target, name, () => renderbufferAttachment(context, kind, object)),
    ),
    framebufferTexture2D: call(
      [GLenum, GLenum, GLenum, MaybeTexture, GLint],
      (context, target, name, face, object, level) =>
        attach(context, target, name, () => faceAttachment(context, face, object, level)),
    ),
  },
  webgl2: {
    framebufferTextureLayer: call(
      [GLenum, GLenum, MaybeTexture, GLint, GLint],
      (context, target, name, object, level, layer) =>
        attach(context, target, name, () => layerAttachment(context, object, level, layer)),
    ),
  },
  parameters: {
    [GL.FRAMEBUFFER_BINDING]: ({ framebuffers }) => handleOf(framebuffers.drawBinding),
    ...sinceWebGL2({ [GL.READ_FRAMEBUFFER_BINDING]: ({ framebuffers }) => handleOf(framebuffers.readBinding) }),
  },
  extensions: [{ name: 'OES_fbo_render_mipmap', versions: [1] }],
};
