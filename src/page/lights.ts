import type { Light, Rasterizer, Renderer, SceneNode, View } from 'rastrum';
import { dimLights } from '../picture/dim-lights.js';
import type { ViewSettings } from './types.js';

type Mode = NonNullable<ViewSettings['lights']>;

/** Switches a scene's own lights off, or dims them, and puts them back. */
export class Lights {
  private mode: Mode = 'file';
  private originals = new Map<SceneNode, Light>();

  constructor(private readonly mayBeDimmed: boolean) {}

  async switchTo(
    mode: Mode,
    raster: Rasterizer,
    renderer: Renderer,
    scene: SceneNode,
    view: View,
    signal: AbortSignal,
  ): Promise<void> {
    if (mode === this.mode && (mode !== 'file' || this.originals.size === 0)) return;
    this.restore();
    if (mode === 'studio' || (mode === 'auto' && this.mayBeDimmed)) {
      for (const node of scene.traverse()) if (node.light) this.originals.set(node, node.light);
      if (mode === 'auto') await dimLights(raster, renderer, scene, view, signal);
      else for (const node of this.originals.keys()) node.light = undefined;
    }
    this.mode = mode;
  }

  restore(): void {
    for (const [node, light] of this.originals) node.light = light;
    this.originals = new Map();
    this.mode = 'file';
  }
}
