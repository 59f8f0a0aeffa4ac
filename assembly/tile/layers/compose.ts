// Blends each stack from its farthest layer to its nearest, with the very arithmetic of fragments that are not held.
import { widthShift } from '../../image/texel';
import { Blend, Draw } from '../../layout';
import { QUADS_PER_TILE } from '../../quad';
import { choose, splat } from '../../simd';
import { frame } from '../../workspace';
import { attachmentAt, tileBuffer } from '../buffers/buffers';
import { storeQuad } from '../buffers/quads';
import { joinOrSplit, laterSamples } from '../buffers/samples';
import { blendQuad, setBlending } from '../output/blend';
import { blended } from '../output/bytes';
import { NOWHERE } from './depths';
import { endDraft } from './draft';
import { heights, holdsFloats, inUse, layerAt, layers } from './store';

/** Leaves the tile without layers. */
export function composeLayers(): void {
  const draw = layers.draw;
  if (!draw) return;
  endDraft();
  const buffer = tileBuffer(0),
    floats = holdsFloats();
  if (floats) setBlending(draw.blending, attachmentAt(0).format);
  for (let sixteen = 0, end = QUADS_PER_TILE * frame.samples; sixteen < end; sixteen += 16) {
    for (let cells = inUse(heights() + sixteen); cells; cells &= cells - 1) {
      if (floats) composeFloats(draw, buffer, sixteen + ctz(cells));
      else composeBytes(draw, buffer, sixteen + ctz(cells));
    }
  }
  layers.draw = null;
}

/** Where the cell's colours stand, once its quad has been split. */
@inline function pixelsOf(buffer: usize, cell: usize): usize {
  if (frame.samples == 1) return buffer + cell * 16;
  const offset = (cell >> 2) * 16,
    sample = cell & 3;
  joinOrSplit(buffer, offset, 0, 0, false);
  return sample ? laterSamples(buffer, offset, 0) + (sample - 1) * 16 : buffer + offset;
}


@inline function composeBytes(draw: Draw, buffer: usize, cell: usize): void {
  const at = pixelsOf(buffer, cell),
    stored = v128.load(at);
  let rank = <i32>load<u8>(heights() + cell),
    pixels = stored;
  do pixels = blended(Blend.Alpha, layerAt(cell, --rank, false).pixels, pixels);
  while (rank);
  v128.store(at, choose(i32x4.splat(draw.colorMask), pixels, stored));
}

function composeFloats(draw: Draw, buffer: usize, cell: usize): void {
  const format = attachmentAt(0).format,
    at = buffer + ((cell * 16) << widthShift(format));
  for (let rank = <i32>load<u8>(heights() + cell); rank--;) {
    const layer = layerAt(cell, rank, true),
      color = blendQuad(draw.blending, format, layer.color, at);
    storeQuad(
      format,
      format.storage,
      format.encoding,
      at,
      color,
      f32x4.lt(layer.distance, splat(NOWHERE)),
      draw.colorMask,
    );
  }
}
