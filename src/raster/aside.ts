// Passes that run ahead of a frame, and leave an image for it. None may have more tiles than the frame.
import type { Device } from '../device/device.js';
import { TextureType } from '../device/generated/layout.js';
import { createFloatTexture } from '../device/images/float-texture.js';
import { DEPTH32 } from '../device/images/format.js';
import { Layer, layOut } from '../device/images/layer.js';
import type { Rows } from '../device/images/rows.js';
import type { Chain, DrawList } from '../device/passes/draw-list.js';
import { drawChain, prepareTextures } from '../device/passes/passes.js';
import { type Clear, byPlace } from './target.js';

/** The address of the bottom row, and the bytes from there to the next. */
export interface DepthRows {
  depths: number;
  rowBytes: number;
}

/** Returns the `Texture` record of a picture in linear light, with mipmaps. */
export function drawAside(
  device: Device,
  list: DrawList,
  width: number,
  height: number,
  clear: Clear,
  draws: Chain,
): number {
  const reserve = (bytes: number): number => list.reserve(bytes);
  const { record, base: color } = createFloatTexture(device, reserve, { type: TextureType.Flat, width, height });
  const layout = layOut({ format: DEPTH32, width, height, use: 'target' });
  const depth = new Layer({ device, address: reserve(layout.bytes) }, layout);
  list.preludes.push(function* (bins) {
    color.clear(clear.color);
    depth.clear([clear.depth]);
    yield* drawChain(device, bins, draws, byPlace(color, depth));
    yield prepareTextures(device, list, [record]);
  });
  return record;
}

export function drawDepthsAside(device: Device, list: DrawList, side: number, draws: Chain): DepthRows {
  const layout = layOut({ format: DEPTH32, width: side, height: side, use: 'picture' });
  const depth = new Layer({ device, address: list.reserve(layout.bytes) }, layout);
  list.preludes.push(function* (bins) {
    depth.clear([1]);
    yield* drawChain(device, bins, draws, byPlace(undefined, depth));
  });
  const { origin, rowBytes } = layout.rows as Rows;
  return { depths: depth.address + origin, rowBytes };
}
