// Chooses a draw's fast path from its state: point splats, or Gouraud shading for a program that does no more than that.
import { Blend, Draw, Storage } from '../generated/layout.js';
import { storageOf } from '../images/format.js';
import type { RenderPass } from '../passes/render-pass.js';

/** What a draw's shading allows. */
export interface ShadingTraits {
  /** It gives all pixels of a point one colour, and can shade four points as a quad. */
  readonly isPointwise: boolean;
  /** It is a program whose colour is its first varyings. */
  readonly passesColorOn?: boolean;
}

/** Whether each fragment that passes the depth test just replaces the bytes of the pass's one colour. */
function overwritesBytes({ heap, colors, planes }: RenderPass, draw: number): boolean {
  if (colors !== 1 || heap.flag(draw + Draw.skipsColors) || heap.flag(draw + Draw.discards)) return false;
  const { format } = planes[0]!.layout;
  return (
    format.kind === 'unorm' &&
    storageOf(format) === Storage.Bytes &&
    heap.word(draw + Draw.blend) === (Blend.None as number) &&
    heap.word(draw + Draw.colorMask) === 0xffffffff &&
    !(heap.word(draw + Draw.stencil) || heap.word(draw + Draw.query) || heap.u8[draw + Draw.maskedSamples])
  );
}

const writesNearest = ({ heap, device }: RenderPass, draw: number): boolean =>
  heap.flag(draw + Draw.depthWrite) && !heap.flag(draw + Draw.clampsDepth) && device.core.keepsNearest(draw) !== 0;

/** Comes after all else is in the record. `spare` is room for a second one, which a pass that is running cannot reserve. */
export function chooseFastPath(
  pass: RenderPass,
  draw: number,
  corners: number,
  traits: ShadingTraits,
  spare?: number,
): void {
  const { heap } = pass;
  const maySplat = corners === 1 && traits.isPointwise && writesNearest(pass, draw);
  const mayBeGouraud = traits.passesColorOn && pass.samples === 1;
  if (!(maySplat || mayBeGouraud) || !overwritesBytes(pass, draw)) return;
  if (maySplat) return heap.setFlag(draw + Draw.drawsSplats, true);
  const copy = spare ?? pass.reserve(Draw.BYTES);
  heap.u8.copyWithin(copy, draw, draw + Draw.BYTES);
  heap.setWord(copy + Draw.program, 0);
  heap.u8[copy + Draw.outputs] = 0;
  heap.setFlag(copy + Draw.isGouraud, true);
  heap.setWord(draw + Draw.gouraud, copy);
}
