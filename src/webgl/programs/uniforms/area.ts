// The values of a program's uniforms, laid out as its code reads them.
import type { UniformLayout } from '../../../shader/glsl/link/uniforms.js';
import type { ActiveUniform } from '../../../shader/glsl/reflect/uniforms.js';
import { type NumericType, componentCount, numeric } from '../../../shader/glsl/types.js';
import { WebGLUniformLocation, objectOf } from '../../api/objects.js';
import type { Context } from '../../context/context.js';
import { splitIndex } from '../reflection.js';

const ABSENT = -1;

export class UniformArea {
  /** True is all ones. A sampler's word holds its texture unit, which the device replaces in its own copy. */
  readonly words: Int32Array;
  readonly floats: Float32Array;
  /** Whoever changes a sampler's unit must clear it. */
  unitsAreChecked = false;
  private readonly indices: ReadonlyMap<string, number>;
  private readonly depthRangeWord: number;
  private readonly drawIdWord: number;

  constructor(
    { bytes, uniforms }: UniformLayout,
    /** The members of blocks too. */
    readonly active: readonly ActiveUniform[],
  ) {
    this.words = new Int32Array(bytes / 4);
    this.floats = new Float32Array(this.words.buffer);
    this.indices = new Map(active.map(({ name }, index) => [name, index]));
    [this.depthRangeWord, this.drawIdWord] = ['gl_DepthRange', 'gl_DrawID'].map((wanted) => {
      const found = uniforms.find(({ name }) => name === wanted);
      return found ? found.offset / 4 : ABSENT;
    });
  }

  /** The place among the active uniforms, and the element, that a name such as `lights[1].colors[2]` stands for. */
  find(name: string): { index: number; element: number } | undefined {
    const { base, index: element } = splitIndex(name);
    const index = this.indices.get(base);
    if (index === undefined) return undefined;
    const { isArray, length } = this.active[index];
    return element === undefined || (isArray && element < length) ? { index, element: element ?? 0 } : undefined;
  }

  loadBuiltIns({ state, programs }: Context): void {
    const { floats, depthRangeWord: near } = this;
    if (this.drawIdWord !== ABSENT) this.words[this.drawIdWord] = programs.drawId;
    if (near === ABSENT) return;
    floats[near] = state.depthRange[0];
    floats[near + 1] = state.depthRange[1];
    floats[near + 2] = floats[near + 1] - floats[near];
  }
}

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
