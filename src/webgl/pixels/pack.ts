// Reads texels into an application's memory.
import { type Area, type Plane, readTexels } from '../../device/index.js';
import type { Format } from '../formats/format.js';
import type { Packing } from './packing.js';
import type { Placement } from './pixel-store.js';
import { Row, isStoredAs } from './rows.js';

/** The part of an area that lies in a plane, if any. */
export function clip(area: Area, { image }: Plane): Area | undefined {
  const x = Math.max(area.x, 0);
  const y = Math.max(area.y, 0);
  const width = Math.min(area.x + area.width, image.width) - x;
  const height = Math.min(area.y + area.height, image.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** The bytes of pixels outside the plane, and those between rows, are left as they are. */
export function packPixels(
  { plane, format }: { plane: Plane; format: Format },
  area: Area,
  packing: Packing,
  bytes: Uint8Array,
  { start, rowBytes }: Placement,
): void {
  const inside = clip(area, plane);
  if (!inside) return;
  const { width, height } = inside;
  const fits = isStoredAs(packing, format.texels);
  const row = fits ? undefined : new Row(width, packing);
  readTexels(plane, (texels) => {
    let from = texels.origin + inside.y * texels.rowWords + inside.x * texels.texelWords;
    let to = start + (inside.y - area.y) * rowBytes + (inside.x - area.x) * packing.pixelBytes;
    for (let y = 0; y < height; y++, from += texels.rowWords, to += rowBytes) {
      if (row) {
        row.load(texels, from, format.texels);
        row.swizzle(format.layout.swizzle);
        row.pack(bytes, to);
      } else {
        bytes.set(texels.u8.subarray(4 * from, 4 * from + width * packing.pixelBytes), to);
      }
    }
  });
}
