// Making, binding and deleting textures, and their parameters.
import { MAX_STAGE_SAMPLERS, MAX_TEXTURE_UNITS } from '../../shader/glsl/limits.js';
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { EnumMap, invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLfloat, GLint } from '../api/idl.js';
import { checkLive, handleOf, objectCalls } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { changeSampling, getSampling } from './sampling.js';
import {
  TEXTURE_CUBE,
  TEXTURE_2D,
  TEXTURE_2D_ARRAY,
  MAX_DEPTH,
  type Target,
  TEXTURE_3D,
  checkTarget,
  maxLevels,
} from './targets.js';
import { MaybeTexture, Texture } from './texture.js';

const LARGEST_INT = 0x7fffffff;

const STENCIL_TEXTURING = 'WEBGL_stencil_texturing';
const DEPTH_STENCIL_TEXTURE_MODE_WEBGL = 0x90ea;
const STENCIL_INDEX_WEBGL = 0x1901;
const SHOWS_STENCIL = new EnumMap('a depth-stencil texture mode', [
  [GL.DEPTH_COMPONENT, false],
  [STENCIL_INDEX_WEBGL, true],
]);
const isStencilMode = (context: Context, name: number): boolean =>
  name === DEPTH_STENCIL_TEXTURE_MODE_WEBGL && context.has(STENCIL_TEXTURING);

function activeTexture(context: Context, name: number): void {
  const unit = name - GL.TEXTURE0;
  if (unit < 0 || unit >= MAX_TEXTURE_UNITS) invalidEnum('there is no such texture unit');
  context.textures.activeUnit = unit;
}

/** A binding holds no reference, since deleting a texture ends all of its bindings. */
function bindTexture(context: Context, targetName: number, texture: Texture | null): void {
  checkLive(context, texture);
  const target = checkTarget(context, targetName);
  if (texture && (texture.target ??= target) !== target) invalidOperation('the texture has another target');
  context.textures.active.textures[target.type] = texture;
}

function texParameter(context: Context, targetName: number, name: number, value: number): void {
  const texture = context.textures.checkBound(checkTarget(context, targetName));
  if (context.version === 2 && (name === GL.TEXTURE_BASE_LEVEL || name === GL.TEXTURE_MAX_LEVEL)) {
    const level = Math.min(Math.round(value), LARGEST_INT) || 0;
    if (level < 0) invalidValue('the level is negative');
    if (name === GL.TEXTURE_BASE_LEVEL) texture.setLevelRange(level, texture.maxLevel);
    else texture.setLevelRange(texture.baseLevel, level);
  } else if (isStencilMode(context, name)) {
    texture.showStencil(SHOWS_STENCIL.get(Math.round(value)));
  } else {
    texture.sampling = changeSampling(context, texture.sampling, name, value);
  }
}

function getTexParameter(context: Context, targetName: number, name: number): number | boolean {
  const texture = context.textures.checkBound(checkTarget(context, targetName));
  if (context.version === 2) {
    if (name === GL.TEXTURE_BASE_LEVEL) return texture.baseLevel;
    if (name === GL.TEXTURE_MAX_LEVEL) return texture.maxLevel;
    if (name === GL.TEXTURE_IMMUTABLE_FORMAT) return texture.immutableLevels > 0;
    if (name === GL.TEXTURE_IMMUTABLE_LEVELS) return texture.immutableLevels;
  }
  if (isStencilMode(context, name)) return SHOWS_STENCIL.nameOf(texture.showsStencil);
  return getSampling(context, texture.sampling, name);
}

function bindingOf(target: Target) {
  return ({ textures }: Context) => handleOf(textures.active.textures[target.type]);
}

export const TEXTURE_OBJECTS: CallGroup = {
  both: {
    activeTexture: call([GLenum], activeTexture),
    bindTexture: call([GLenum, MaybeTexture], bindTexture),
    ...objectCalls('Texture', MaybeTexture, {
      create: (context) => new Texture(context),
      unbind(context, texture) {
        for (const { textures } of context.textures.units) {
          if (textures.includes(texture)) textures[texture.target!.type] = null;
        }
        context.framebuffers.detachFromBound(texture);
      },
      exists: (texture) => texture.target !== undefined,
    }),
    texParameterf: call([GLenum, GLenum, GLfloat], texParameter),
    texParameteri: call([GLenum, GLenum, GLint], texParameter),
    getTexParameter: call([GLenum, GLenum], getTexParameter, null),
  },
  parameters: {
    [GL.ACTIVE_TEXTURE]: ({ textures }) => GL.TEXTURE0 + textures.activeUnit,
    [GL.TEXTURE_BINDING_2D]: bindingOf(TEXTURE_2D),
    [GL.TEXTURE_BINDING_CUBE_MAP]: bindingOf(TEXTURE_CUBE),
    [GL.MAX_TEXTURE_SIZE]: () => TEXTURE_2D.maxSide,
    [GL.MAX_CUBE_MAP_TEXTURE_SIZE]: () => TEXTURE_CUBE.maxSide,
    [GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS]: () => MAX_TEXTURE_UNITS,
    [GL.MAX_TEXTURE_IMAGE_UNITS]: () => MAX_STAGE_SAMPLERS,
    [GL.MAX_VERTEX_TEXTURE_IMAGE_UNITS]: () => MAX_STAGE_SAMPLERS,
    ...sinceWebGL2({
      [GL.TEXTURE_BINDING_2D_ARRAY]: bindingOf(TEXTURE_2D_ARRAY),
      [GL.TEXTURE_BINDING_3D]: bindingOf(TEXTURE_3D),
      [GL.MAX_3D_TEXTURE_SIZE]: () => TEXTURE_3D.maxSide,
      [GL.MAX_ARRAY_TEXTURE_LAYERS]: () => MAX_DEPTH,
      [GL.MAX_TEXTURE_LOD_BIAS]: () => maxLevels(TEXTURE_2D),
    }),
  },
  extensions: [
    { name: STENCIL_TEXTURING, versions: [2], constants: { DEPTH_STENCIL_TEXTURE_MODE_WEBGL, STENCIL_INDEX_WEBGL } },
  ],
};
