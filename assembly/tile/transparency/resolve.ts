// Blends each cell of the k-buffer from back to front, with the very arithmetic of fragments that never enter it.
import { widthShift } from '../../image/texel';
import { Blend, Draw, KBuffer } from '../../layout';
import { QUADS_PER_TILE } from '../../quad';
import { choose, splat } from '../../simd';
import { frame } from '../../workspace';
import { attachmentAt, tileBuffer } from '../buffers/buffers';
import { storeQuad } from '../buffers/quads';
import { compressOrExpand, laterSamples } from '../buffers/samples';
import { blendQuad, setBlending } from '../output/blend';
import { blended } from '../output/bytes';
import { endNearest, holdsFloats, inUse, layerAt, layerCounts } from './k-buffer';
import { NO_FRAGMENT } from './order';

/** Leaves the k-buffer empty. */
export function resolveKBuffer(kBuffer: KBuffer): void {
  const draw = kBuffer.draw;
  if (!draw) return;
  endNearest(kBuffer);
  const buffer = tileBuffer(0),
    floats = holdsFloats();
  if (floats) setBlending(draw.blending, attachmentAt(0).format);
  for (let sixteen = 0, end = QUADS_PER_TILE * frame.samples; sixteen < end; sixteen += 16) {
    for (let cells = inUse(layerCounts(kBuffer) + sixteen); cells; cells &= cells - 1) {
      if (floats) resolveFloats(kBuffer, draw, buffer, sixteen + ctz(cells));
      else resolveBytes(kBuffer, draw, buffer, sixteen + ctz(cells));
    }
  }
  kBuffer.draw = null;
}

/** Where the cell's colours stand, once its quad has been expanded. */
@inline function pixelsOf(buffer: usize, cell: usize): usize {
  if (frame.samples == 1) return buffer + cell * 16;
  const offset = (cell >> 2) * 16,
    sample = cell & 3;
  compressOrExpand(buffer, offset, 0, 0, false);
  return sample ? laterSamples(buffer, offset, 0) + (sample - 1) * 16 : buffer + offset;
}


@inline function resolveBytes(kBuffer: KBuffer, draw: Draw, buffer: usize, cell: usize): void {
  const at = pixelsOf(buffer, cell),
    stored = v128.load(at);
  let rank = <i32>load<u8>(layerCounts(kBuffer) + cell),
    pixels = stored;
  do pixels = blended(Blend.Alpha, layerAt(kBuffer, cell, --rank, false).pixels, pixels);
  while (rank);
  v128.store(at, choose(i32x4.splat(draw.colorMask), pixels, stored));
}

function resolveFloats(kBuffer: KBuffer, draw: Draw, buffer: usize, cell: usize): void {
  const format = attachmentAt(0).format,
    at = buffer + ((cell * 16) << widthShift(format));
  for (let rank = <i32>load<u8>(layerCounts(kBuffer) + cell); rank--;) {
    const layer = layerAt(kBuffer, cell, rank, true),
      color = blendQuad(draw.blending, format, layer.color, at),
      lanes = f32x4.lt(layer.distance, splat(NO_FRAGMENT));
    storeQuad(format, format.storage, format.encoding, at, color, lanes, draw.colorMask);
  }
}
