// Finds the textures that a program's samplers point to.
import type { TextureView } from '../../../device/index.js';
import { invalidOperation } from '../../api/errors.js';
import type { Context } from '../../context/context.js';
import { enumOf } from '../reflection.js';
import type { UniformArea } from './area.js';

export class Samplers {
  /** In bytes, in the uniform area. */
  readonly offsets: number[] = [];
  /** As of the last `findTextures`. */
  readonly textures: TextureView[] = [];
  private readonly types: number[] = [];

  constructor(private readonly area: UniformArea) {
    for (const { type, length, offset } of area.active) {
      for (let i = 0; type.kind === 'sampler' && i < length; i++) {
        this.offsets.push(offset + i * 4);
        this.types.push(enumOf(type));
      }
    }
  }

  /** Why the program cannot draw with the units that its samplers have now, if it cannot. */
  conflict(): string | undefined {
    const { types } = this;
    for (let i = 1; i < types.length; i++) {
      for (let earlier = 0; earlier < i; earlier++) {
        if (types[i] !== types[earlier] && this.unitOf(i) === this.unitOf(earlier))
          return `samplers of different types use texture unit ${this.unitOf(i)}`;
      }
    }
    return undefined;
  }

  findTextures(context: Context): void {
    const { types, textures } = this;
    if (!this.area.unitsAreChecked) {
      const conflict = this.conflict();
      if (conflict !== undefined) invalidOperation(conflict);
      this.area.unitsAreChecked = true;
    }
    for (let i = 0; i < types.length; i++) textures[i] = context.textures.viewFor(this.unitOf(i), types[i]);
  }

  private unitOf(sampler: number): number {
    return this.area.words[this.offsets[sampler] >> 2];
  }
}
