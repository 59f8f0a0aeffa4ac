import { nullable } from '../api/idl.js';
import { GlObject, WebGLTexture, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { type Format, isSameFormat } from '../formats/format.js';
import { type Size, Surface, isEmpty, isSameSize } from '../formats/surface.js';
import { fillWithZeroBlocks } from '../pixels/compressed/blocks.js';
import { DEFAULT_SAMPLING, type Sampling } from './sampling.js';
import { type Target, levelCount, shrunk } from './targets.js';
import type { View } from './views.js';

/** The levels of a texture whose base level is there, and alike on all faces. */
export interface Chain {
  readonly base: number;
  /** The last level that mipmapping asks for. It is below `base` if the maximum level is. */
  readonly last: number;
  /** The last level up to which all are there, and follow from the base. */
  readonly lastGood: number;
  readonly surface: Surface;
}

export class Texture extends GlObject {
  /** Fixed when it is first bound. */
  target: Target | undefined;
  sampling: Sampling = DEFAULT_SAMPLING;
  baseLevel = 0;
  maxLevel = 1000;
  /** 0 unless its storage is immutable. */
  immutableLevels = 0;
  /** Goes up whenever its surfaces or its range of levels change. */
  revision = 0;
  /** The complete views that have been asked for since the last revision. */
  views: WeakMap<Sampling, View> | undefined;
  private readonly surfaces = new Map<number, Surface>();
  private knownChain: Chain | null | undefined;

  constructor(context: Context) {
    super(context, WebGLTexture);
  }

  surfaceAt(face: number, level: number): Surface | undefined {
    return this.surfaces.get(6 * level + face);
  }

  /** Whether a level can take other texels of this format and size in the storage that it has. */
  holds(face: number, level: number, format: Format, size: Size): boolean {
    const surface = this.surfaceAt(face, level);
    return surface?.format === format && isSameSize(surface, size);
  }

  /** Gives a level new storage, of zeros. */
  define(face: number, level: number, format: Format, size: Size): Surface {
    const surface = new Surface(this.context.queue, format, size, 'texture');
    this.install(face, level, surface);
    return surface;
  }

  /** Gives `first` to `last` of every face the storage that follows from `size` at `first`: all, or if memory runs out none. */
  defineLevels(first: number, last: number, format: Format, size: Size, keepsFitting: boolean): void {
    const target = this.target!;
    const made: [face: number, level: number, surface: Surface][] = [];
    try {
      for (let level = first; level <= last; level++) {
        const levelSize = shrunk(target, size, level - first);
        for (let face = 0; face < target.faces; face++) {
          if (keepsFitting && this.holds(face, level, format, levelSize)) continue;
          made.push([face, level, new Surface(this.context.queue, format, levelSize, 'texture')]);
        }
      }
    } catch (error) {
      for (const [, , surface] of made) surface.dispose();
      throw error;
    }
    for (const entry of made) this.install(...entry);
  }

  makeImmutable(levels: number, format: Format, size: Size): void {
    this.defineLevels(0, levels - 1, format, size, false);
    this.dropLevelsFrom(levels);
    this.immutableLevels = levels;
    if (format.compression) this.surfaces.forEach(fillWithZeroBlocks);
  }

  setLevelRange(baseLevel: number, maxLevel: number): void {
    if (baseLevel === this.baseLevel && maxLevel === this.maxLevel) return;
    this.baseLevel = baseLevel;
    this.maxLevel = maxLevel;
    this.revise();
  }

  get chain(): Chain | null {
    if (this.knownChain === undefined) this.knownChain = this.findChain();
    return this.knownChain;
  }

  protected override free(): void {
    this.dropLevelsFrom(0);
  }

  private install(face: number, level: number, surface: Surface): void {
    this.surfaceAt(face, level)?.dispose();
    this.surfaces.set(6 * level + face, surface);
    this.revise();
  }

  private dropLevelsFrom(level: number): void {
    for (const [key, surface] of this.surfaces) {
      if (key < 6 * level) continue;
      surface.dispose();
      this.surfaces.delete(key);
    }
    this.revise();
  }

  private revise(): void {
    this.revision++;
    this.knownChain = this.views = undefined;
  }

  /** Sections 3.8.10.4 and 3.8.13 of OpenGL ES 3.0. */
  private findChain(): Chain | null {
    const target = this.target!;
    const top = this.immutableLevels ? this.immutableLevels - 1 : Infinity;
    const base = Math.min(this.baseLevel, top);
    const max = this.immutableLevels ? Math.min(Math.max(this.maxLevel, base), top) : this.maxLevel;
    const surface = this.surfaceAt(0, base);
    if (!surface || isEmpty(surface)) return null;

    const follows = (level: number) => {
      const size = shrunk(target, surface, level - base);
      for (let face = 0; face < target.faces; face++) {
        const other = this.surfaceAt(face, level);
        if (!other || !isSameFormat(other.format, surface.format) || !isSameSize(other, size)) return false;
      }
      return true;
    };
    if (!follows(base)) return null;
    const last = Math.min(base + levelCount(target, surface) - 1, max);
    let lastGood = base;
    while (lastGood < last && follows(lastGood + 1)) lastGood++;
    return { base, last, lastGood, surface };
  }
}

export const MaybeTexture = nullable(objectOf<Texture>(WebGLTexture));
