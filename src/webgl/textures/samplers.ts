import { MAX_TEXTURE_UNITS } from '../../shader/glsl/limits.js';
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidValue } from '../api/errors.js';
import { GLenum, GLfloat, GLint, GLuint, nullable } from '../api/idl.js';
import { GlObject, WebGLSampler, checkLive, handleOf, objectCalls, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { DEFAULT_SAMPLING, type Sampling, changeSampling, getSampling } from './sampling.js';

export class SamplerObject extends GlObject {
  sampling: Sampling = DEFAULT_SAMPLING;
}

const SamplerArgument = objectOf<SamplerObject>(WebGLSampler);
const MaybeSampler = nullable(SamplerArgument);

function bindSampler(context: Context, unit: number, sampler: SamplerObject | null): void {
  checkLive(context, sampler);
  if (unit >= MAX_TEXTURE_UNITS) invalidValue('there is no such texture unit');
  context.textures.units[unit].sampler = sampler;
}

function samplerParameter(context: Context, sampler: SamplerObject, name: number, value: number): void {
  checkLive(context, sampler);
  sampler.sampling = changeSampling(context, sampler.sampling, name, value);
}

function getSamplerParameter(context: Context, sampler: SamplerObject, name: number): number {
  checkLive(context, sampler);
  return getSampling(context, sampler.sampling, name);
}

export const SAMPLERS: CallGroup = {
  webgl2: {
    ...objectCalls('Sampler', MaybeSampler, {
      create: (context) => new SamplerObject(context, WebGLSampler),
      unbind(context, sampler) {
        for (const unit of context.textures.units) if (unit.sampler === sampler) unit.sampler = null;
      },
      exists: () => true,
    }),
    bindSampler: call([GLuint, MaybeSampler], bindSampler),
    samplerParameterf: call([SamplerArgument, GLenum, GLfloat], samplerParameter),
    samplerParameteri: call([SamplerArgument, GLenum, GLint], samplerParameter),
    getSamplerParameter: call([SamplerArgument, GLenum], getSamplerParameter, null),
  },
  parameters: sinceWebGL2({ [GL.SAMPLER_BINDING]: ({ textures }) => handleOf(textures.active.sampler) }),
};
