import type { TextureView } from '../../device/index.js';
import { MAX_TEXTURE_UNITS } from '../../shader/glsl/limits.js';
import { invalidOperation } from '../api/errors.js';
import type { Context } from '../context/context.js';
import { PixelStore } from '../pixels/pixel-store.js';
import type { SamplerObject } from './samplers.js';
import type { Target } from './targets.js';
import type { Texture } from './texture.js';
import { SAMPLER_TYPES, type SamplerType, makeIncompleteView, sampledTypeOf, viewOf } from './views.js';

interface Unit {
  /** By the type of their target. */
  readonly textures: (Texture | null)[];
  sampler: SamplerObject | null;
}

export class TextureState {
  readonly pixelStore = new PixelStore();
  readonly units = Array.from({ length: MAX_TEXTURE_UNITS }, (): Unit => {
    return { textures: [null, null, null, null], sampler: null };
  });
  activeUnit = 0;
  private readonly incompleteViews = new Map<SamplerType, TextureView>();

  constructor(private readonly context: Context) {}

  get active(): Unit {
    return this.units[this.activeUnit];
  }

  /** The texture that a call is about. */
  checkBound(target: Target): Texture {
    return this.active.textures[target.type] ?? invalidOperation('no texture is bound');
  }

  /** What a sampler uniform of that type sees on a unit, in a draw to the bound framebuffer. */
  viewFor(unit: number, samplerType: number): TextureView {
    const type = SAMPLER_TYPES.get(samplerType)!;
    const { textures, sampler } = this.units[unit];
    const texture = textures[type.target.type];
    const chain = texture?.chain;
    if (!chain) return this.incompleteView(type);
    const { sampling } = sampler ?? texture;
    const view = viewOf(texture, sampling);
    if ((view?.sampledType ?? sampledTypeOf(texture, chain, sampling)) !== type.sampledType)
      invalidOperation("a sampler's type does not fit its texture's format or compare mode");
    if (!view) return this.incompleteView(type);
    const drawnLevels = this.context.framebuffers.drawBinding?.attachedLevels(texture) ?? 0;
    if (drawnLevels & view.filteredLevels) invalidOperation('a texture is both sampled and drawn to');
    return drawnLevels & view.allLevels ? view.filtered : view.whole;
  }

  private incompleteView(type: SamplerType): TextureView {
    let view = this.incompleteViews.get(type);
    if (!view) this.incompleteViews.set(type, (view = makeIncompleteView(this.context.queue, type)));
    return view;
  }
}
