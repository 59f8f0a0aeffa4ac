import type { ActiveUniform } from '../../../shader/glsl/reflect/uniforms.js';
import { type NumericType, componentCount, numeric } from '../../../shader/glsl/types.js';
import { WebGLUniformLocation, objectOf } from '../../api/objects.js';
import type { UniformArea } from './area.js';

/** What a WebGLUniformLocation stands for. It holds until its program is linked again. */
export class UniformLocation {
  /** A sampler is set and read as an int. */
  readonly type: NumericType;
  readonly isSampler: boolean;
  readonly isArray: boolean;
  /** In the uniform area: where its element starts, and how many words lie from there to the end of its array. */
  readonly firstWord: number;
  readonly wordCount: number;

  constructor(
    readonly area: UniformArea,
    { type, isArray, length, offset }: ActiveUniform,
    element: number,
  ) {
    this.type = type.kind === 'sampler' ? numeric('int') : type;
    this.isSampler = type.kind === 'sampler';
    this.isArray = isArray;
    this.firstWord = offset / 4 + element * componentCount(type);
    this.wordCount = (length - element) * componentCount(type);
  }
}

export const Location = objectOf<UniformLocation>(WebGLUniformLocation);
