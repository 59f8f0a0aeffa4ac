// Between a tile's buffer, which holds quads, and an image's rows. A quad of vectors is a `Vec4` of channels.
import { CACHE_LINE, keepTouched } from '../../cache';
import { fillMissing, texelAt, widthShift } from '../../image/texel';
import { Level, TILE_SIZE } from '../../layout';
import { quadOffset } from '../../quad';
import { Vec4, allW, allX, allY, allZ, highHalves, lowHalves } from '../../simd';
import { frame, tile } from '../../workspace';

export function fill(start: usize, bytes: usize, value: v128): void {
  assert(bytes % 64 == 0, 'not whole cache lines');
  for (let at = start, end = start + bytes; at < end; at += 64) changetype<Vec4>(at).set(value, value, value, value);
}


@inline function tileWidth(): i32 {
  return min(TILE_SIZE, frame.width - tile.x);
}


@inline function endRow(): i32 {
  return min(tile.stripEnd, frame.height - tile.y);
}

/** Where the tile's row `y` starts in the image. */
@inline function imageRow(image: Level, y: i32): usize {
  return texelAt(image, tile.x, tile.y + y);
}

export function fillRows(image: Level, texels: v128): void {
  const bytes = tileWidth() << image.texelShift;
  prefetchRows(image);
  for (let y = tile.stripStart, end = endRow(); y < end; y++) {
    const row = imageRow(image, y);
    fill(row, bytes & ~63, texels);
    if (image.texelShift == 2) for (let at = bytes & ~63; at < bytes; at += 4) v128.store32_lane(row + at, texels, 0);
    else for (let at = bytes & ~63; at < bytes; at += 16) v128.store(row + at, texels);
  }
}

/** Brings in rows of a tile's width, ahead of the stores that replace them. */
function prefetchRows(image: Level): void {
  if (image.texelShift != 2 || tileWidth() != TILE_SIZE) return;
  const stride = image.rowBytes;
  let sum = 0,
    row = imageRow(image, tile.stripStart),
    count = endRow() - tile.stripStart;
  do {
    sum +=
      load<i32>(row) + load<i32>(row, CACHE_LINE) + load<i32>(row, 2 * CACHE_LINE) + load<i32>(row, 3 * CACHE_LINE);
    row += stride;
  } while (--count);
  keepTouched(sum);
}

export function storeRows(buffer: usize, image: Level): void {
  const width = tileWidth(),
    end = endRow();
  const wholeWidth = width & ~3,
    wholeEnd = end & ~1;
  prefetchRows(image);
  for (let y = tile.stripStart; wholeWidth && y < wholeEnd; y += 2) {
    if (image.texelShift == 2) storeWords(buffer + quadOffset(0, y), image, y, wholeWidth);
    else storeVectors(buffer + quadOffset(0, y) * 4, image, y, wholeWidth);
  }
  if (wholeWidth == width && wholeEnd == end) return;
  for (let y = tile.stripStart; y < end; y++) {
    for (let x = y < wholeEnd ? wholeWidth : 0; x < width; x++) storePixel(buffer, image, x, y);
  }
}

/** Rows `y` and `y + 1`, from a row of quads; as does `storeVectors`. */
@inline function storeWords(quads: usize, image: Level, y: i32, width: i32): void {
  const end = quads + width * 8,
    rowBytes = image.rowBytes;
  const kept = image.format.kept,
    filled = image.format.filled;
  let lower = imageRow(image, y);
  do {
    const left = fillMissing(v128.load(quads), kept, filled),
      right = fillMissing(v128.load(quads, 16), kept, filled);
    v128.store(lower, lowHalves(left, right));
    v128.store(lower + rowBytes, highHalves(left, right));
    lower += 16;
  } while ((quads += 32) != end);
}


@inline function storeVectors(quads: usize, image: Level, y: i32, width: i32): void {
  const end = quads + width * 32,
    rowBytes = image.rowBytes;
  const kept = image.format.kept,
    filled = image.format.filled;
  let lower = imageRow(image, y);
  do {
    const quad = changetype<Vec4>(quads);
    const red = quad.x,
      green = quad.y,
      blue = quad.z,
      alpha = quad.w;
    v128.store(lower, fillMissing(allX(red, green, blue, alpha), kept, filled));
    v128.store(lower, fillMissing(allY(red, green, blue, alpha), kept, filled), 16);
    v128.store(lower + rowBytes, fillMissing(allZ(red, green, blue, alpha), kept, filled));
    v128.store(lower + rowBytes, fillMissing(allW(red, green, blue, alpha), kept, filled), 16);
    lower += 32;
  } while ((quads += offsetof<Vec4>()) != end);
}

function storePixel(buffer: usize, image: Level, x: i32, y: i32): void {
  const format = image.format,
    out = texelAt(image, tile.x + x, tile.y + y);
  const at = buffer + (quadOffset(x, y) << widthShift(format)) + (y & 1) * 8 + (x & 1) * 4;
  if (image.texelShift == 2)
    return v128.store32_lane(out, fillMissing(v128.load32_zero(at), format.kept, format.filled), 0);
  const channels = i32x4(load<i32>(at), load<i32>(at, 16), load<i32>(at, 32), load<i32>(at, 48));
  v128.store(out, fillMissing(channels, format.kept, format.filled));
}

/** Reads up to three texels past the end of each row. */
export function loadRows(image: Level, buffer: usize): void {
  const width = tileWidth();
  for (let y = tile.stripStart, end = endRow(); y < end; y += 2) {
    const lower = imageRow(image, y),
      upper = imageRow(image, min(y + 1, end - 1));
    if (image.texelShift == 2) {
      for (let x = 0, quads = buffer + quadOffset(0, y); x < width; x += 4) {
        const below = v128.load(lower + x * 4),
          above = v128.load(upper + x * 4);
        v128.store(quads + x * 8, lowHalves(below, above));
        v128.store(quads + x * 8, highHalves(below, above), 16);
      }
    } else {
      for (let x = 0, quads = buffer + quadOffset(0, y) * 4; x < width; x += 2) {
        const below = lower + x * 16,
          above = upper + x * 16;
        changetype<Vec4>(quads + x * 32).setTransposed(
          v128.load(below),
          v128.load(below, 16),
          v128.load(above),
          v128.load(above, 16),
        );
      }
    }
  }
}
