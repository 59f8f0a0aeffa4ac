import { nullable } from '../api/idl.js';
import { GlObject, WebGLTexture, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { type Format, isSameFormat } from '../formats/format.js';
import { type Size, Subresource, isEmpty, isSameSize } from '../formats/subresource.js';
import { fillWithZeroBlocks } from '../pixels/compressed/blocks.js';
import { DEFAULT_SAMPLING, type Sampling } from './sampling.js';
import { type Target, levelCount, mipSize } from './targets.js';
import type { View } from './views.js';

/** The levels of a texture whose base level is there, and alike on all faces. */
export interface MipChain {
  readonly base: number;
  /** The last level that mipmapping asks for. It is below `base` if the maximum level is. */
  readonly last: number;
  /** The last level up to which the chain is mipmap complete. */
  readonly lastComplete: number;
  readonly subresource: Subresource;
}

export class Texture extends GlObject {
  /** Fixed when it is first bound. */
  target: Target | undefined;
  sampling: Sampling = DEFAULT_SAMPLING;
  baseLevel = 0;
  maxLevel = 1000;
  /** Whether a sampler reads its stencil, if it has one, and not its depth. */
  showsStencil = false;
  /** 0 unless its storage is immutable. */
  immutableLevels = 0;
  /** Goes up whenever its subresources or its range of levels change. */
  revision = 0;
  /** The complete views that have been asked for since the last revision. */
  views: WeakMap<Sampling, View> | undefined;
  private readonly subresources = new Map<number, Subresource>();
  private cachedChain: MipChain | null | undefined;

  constructor(context: Context) {
    super(context, WebGLTexture);
  }

  subresourceAt(face: number, level: number): Subresource | undefined {
    return this.subresources.get(6 * level + face);
  }

  /** Whether a level can take other texels of this format and size in the storage that it has. */
  holds(face: number, level: number, format: Format, size: Size): boolean {
    const subresource = this.subresourceAt(face, level);
    return subresource?.format === format && isSameSize(subresource, size);
  }

  /** Gives a level new storage, of zeros. */
  define(face: number, level: number, format: Format, size: Size): Subresource {
    const subresource = new Subresource(this.context.queue, format, size, 'texture');
    this.install(face, level, subresource);
    return subresource;
  }

  /** Gives `first` to `last` of every face the storage that follows from `size` at `first`: all, or if memory runs out none. */
  defineLevels(first: number, last: number, format: Format, size: Size, keepsFitting: boolean): void {
    const target = this.target!;
    const made: [face: number, level: number, subresource: Subresource][] = [];
    try {
      for (let level = first; level <= last; level++) {
        const levelSize = mipSize(target, size, level - first);
        for (let face = 0; face < target.faces; face++) {
          if (keepsFitting && this.holds(face, level, format, levelSize)) continue;
          made.push([face, level, new Subresource(this.context.queue, format, levelSize, 'texture')]);
        }
      }
    } catch (error) {
      for (const [, , subresource] of made) subresource.dispose();
      throw error;
    }
    for (const entry of made) this.install(...entry);
  }

  makeImmutable(levels: number, format: Format, size: Size): void {
    this.defineLevels(0, levels - 1, format, size, false);
    this.dropLevelsFrom(levels);
    this.immutableLevels = levels;
    if (format.compression) this.subresources.forEach(fillWithZeroBlocks);
  }

  setLevelRange(baseLevel: number, maxLevel: number): void {
    if (baseLevel === this.baseLevel && maxLevel === this.maxLevel) return;
    this.baseLevel = baseLevel;
    this.maxLevel = maxLevel;
    this.revise();
  }

  get chain(): MipChain | null {
    if (this.cachedChain === undefined) this.cachedChain = this.findChain();
    return this.cachedChain;
  }

  protected override free(): void {
    this.dropLevelsFrom(0);
  }

  private install(face: number, level: number, subresource: Subresource): void {
    this.subresourceAt(face, level)?.dispose();
    this.subresources.set(6 * level + face, subresource);
    this.revise();
  }

  private dropLevelsFrom(level: number): void {
    for (const [key, subresource] of this.subresources) {
      if (key < 6 * level) continue;
      subresource.dispose();
      this.subresources.delete(key);
    }
    this.revise();
  }

  showStencil(isShown: boolean): void {
    this.showsStencil = isShown;
    this.revise();
  }

  private revise(): void {
    this.revision++;
    this.cachedChain = this.views = undefined;
  }

  /** Sections 3.8.10.4 and 3.8.13 of OpenGL ES 3.0. */
  private findChain(): MipChain | null {
    const target = this.target!;
    const top = this.immutableLevels ? this.immutableLevels - 1 : Infinity;
    const base = Math.min(this.baseLevel, top);
    const max = this.immutableLevels ? Math.min(Math.max(this.maxLevel, base), top) : this.maxLevel;
    const subresource = this.subresourceAt(0, base);
    if (!subresource || isEmpty(subresource)) return null;

    const follows = (level: number) => {
      const size = mipSize(target, subresource, level - base);
      for (let face = 0; face < target.faces; face++) {
        const other = this.subresourceAt(face, level);
        if (!other || !isSameFormat(other.format, subresource.format) || !isSameSize(other, size)) return false;
      }
      return true;
    };
    if (!follows(base)) return null;
    const last = Math.min(base + levelCount(target, subresource) - 1, max);
    let lastComplete = base;
    while (lastComplete < last && follows(lastComplete + 1)) lastComplete++;
    return { base, last, lastComplete, subresource };
  }
}

export const MaybeTexture = nullable(objectOf<Texture>(WebGLTexture));
