import { Blend, Blending as BlendingRecord, Draw, Equation, Factor } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { DrawList } from '../passes/draw-list.js';

export interface Blending {
  sourceColor: Factor;
  storedColor: Factor;
  sourceAlpha: Factor;
  storedAlpha: Factor;
  colorEquation: Equation;
  alphaEquation: Equation;
  /** Not clamped. */
  constant: ArrayLike<number>;
}

const BY_ALPHA = (1 << Factor.Zero) | (1 << Factor.One) | (1 << Factor.SourceAlpha) | (1 << Factor.OneMinusSourceAlpha);

/** The core's quickest way that gives this blend. */
function classify(blending: Readonly<Blending>): Blend {
  const { sourceColor, storedColor, sourceAlpha, storedAlpha } = blending;
  const used = (1 << sourceColor) | (1 << storedColor) | (1 << sourceAlpha) | (1 << storedAlpha);
  if (blending.colorEquation !== Equation.Add || blending.alphaEquation !== Equation.Add || used & ~BY_ALPHA)
    return Blend.General;
  if (sourceAlpha !== Factor.One || storedColor !== storedAlpha) return Blend.ByAlpha;
  if (sourceColor === Factor.One && storedColor === Factor.Zero) return Blend.None;
  if (storedColor !== Factor.OneMinusSourceAlpha) return Blend.ByAlpha;
  if (sourceColor === Factor.One) return Blend.Premultiplied;
  return sourceColor === Factor.SourceAlpha ? Blend.Alpha : Blend.ByAlpha;
}

export function writeBlending(heap: Heap, list: DrawList, draw: number, blending: Readonly<Blending>): void {
  const record = list.reserve(BlendingRecord.BYTES);
  for (let i = 0; i < 4; i++) heap.setFloat(record + BlendingRecord.constant + i * 4, blending.constant[i]);
  heap.setWord(record + BlendingRecord.sourceColor, blending.sourceColor);
  heap.setWord(record + BlendingRecord.storedColor, blending.storedColor);
  heap.setWord(record + BlendingRecord.colorEquation, blending.colorEquation);
  heap.setWord(record + BlendingRecord.sourceAlpha, blending.sourceAlpha);
  heap.setWord(record + BlendingRecord.storedAlpha, blending.storedAlpha);
  heap.setWord(record + BlendingRecord.alphaEquation, blending.alphaEquation);
  heap.setWord(draw + Draw.blending, record);
  heap.setWord(draw + Draw.blend, classify(blending));
}
