// The values of a program's uniforms, laid out as its code reads them.
import type { UniformLayout } from '../../../shader/glsl/link/uniforms.js';
import type { ActiveUniform } from '../../../shader/glsl/reflect/uniforms.js';
import type { Context } from '../../context/context.js';
import { splitIndex } from '../names.js';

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
