// A pass that runs ahead of a frame, and leaves a texture for it.
import type { Device } from '../device/device.js';
import { TextureType } from '../device/generated/layout.js';
import { createFloatTexture } from '../device/images/float-texture.js';
import { DEPTH32 } from '../device/images/format.js';
import { Layer, layOut } from '../device/images/layer.js';
import type { Chain, DrawList } from '../device/passes/draw-list.js';
import { drawChain, prepareTextures } from '../device/passes/passes.js';
import { type Clear, byPlace } from './target.js';

/** The image has no more tiles than the frame. Returns its `Texture` record. */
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
  const depth = new Layer(device, layout, reserve(layout.bytes));
  list.preludes.push(function* (bins) {
    color.clear(clear.color);
    depth.clear([clear.depth]);
    yield* drawChain(device, bins, draws, byPlace(color, depth));
    yield prepareTextures(device, list, [record]);
  });
  return record;
}
