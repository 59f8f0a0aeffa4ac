// Blending and multisampling mix what is drawn with the colour that the frame was cleared to, also where that is
// transparent. A file or a canvas wants colours that are not mixed with it.
import type { MeshHandle } from './mesh.js';
import type { TextureHandle } from './texture.js';
import type { DrawOptions } from './types.js';

/** A program's colours are taken as WebGL takes them: as premultiplied. */
function mayWriteStraightAlpha(mesh: MeshHandle, { program, color, texture, instances }: DrawOptions): boolean {
  if (program !== undefined) return false;
  if (mesh.resource.shape.colorsHaveAlpha || (color !== undefined && color[3] < 1)) return true;
  const colors = typeof instances === 'object' ? instances.colors : undefined;
  for (let at = 3; colors && at < colors.length; at += 4) if (colors[at] < 1) return true;
  return (texture as TextureHandle | undefined)?.hasAlpha ?? false;
}

/** Follows a rasterizer's clears and draws, to tell what a frame's translucent pixels are mixed with. */
export class MatteTracker {
  private cleared: readonly number[] = [0, 0, 0, 0];
  private blends = false;
  private smoothsEdges = false;
  private writesStraightAlpha = false;

  /** rgb in 0..1. Nothing if no pixel is mixed, or if those that are cannot be told from the others. */
  get color(): number[] | undefined {
    const isMixed = this.blends || (this.smoothsEdges && !this.writesStraightAlpha);
    return isMixed && this.cleared[3] < 1 ? this.cleared.slice(0, 3) : undefined;
  }

  restart(color: readonly number[]): void {
    this.cleared = color;
    this.blends = this.smoothsEdges = this.writesStraightAlpha = false;
  }

  notePartialClear(color: readonly number[]): void {
    if (color[3] < 1) this.cleared = color;
  }

  noteDraw(mesh: MeshHandle, options: DrawOptions, samples: number): void {
    if (this.cleared[3] === 1) return;
    this.blends ||= options.blend !== undefined && options.blend !== 'none';
    if (this.blends || samples === 1) return;
    this.smoothsEdges = true;
    this.writesStraightAlpha ||= mayWriteStraightAlpha(mesh, options);
  }
}
