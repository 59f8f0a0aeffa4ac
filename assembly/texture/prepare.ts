// Makes a texture ready for sampling: its record, the border around each level, and decoded sRGB.
import { outgrowsCache } from '../cache';
import { biasOf, limitOf } from '../compare';
import { copyTexel, loadTexel, storeTexel, texelAt } from '../image/texel';
import {
  DECODED_TEXELS,
  Decoding,
  Encoding,
  FetchMode,
  Filter,
  Level,
  MAX_ANISOTROPY,
  Texture,
  TextureType,
  Wrap,
} from '../layout';
import { unpackChannel } from '../rgba8';
import { Vec4, add, atLeast, atMost, div, mul, recordAt, splat, toInteger, zipHigh, zipLow } from '../simd';
import { frame, reserve } from '../workspace';
import { cornerOf } from './address';
import { projectOnFaces, setDirection } from './cube';
import { filterFunctionOf } from './filter';
import { FULL_SHORT } from './filter-shorts';

/** The difference of two such floats is still finite. */
const HUGE: f32 = 1e38;

const found = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** The host has written the levels and the sampler. This works out, once, what look-ups would otherwise have to ask. */
export function openTexture(texture: Texture): void {
  assert(texture.lastLevel >= 0 && texture.lastLevel < texture.levelCount);
  assert(texture.anisotropy >= 1 && texture.anisotropy <= <f32>MAX_ANISOTROPY);
  const isCube = texture.type == TextureType.Cube,
    isLinear = texture.minFilter == Filter.Linear && texture.magFilter == Filter.Linear;
  if (isCube) texture.wrapS = texture.wrapT = Wrap.Seamless;
  if (!isLinear || isCube || texture.type == TextureType.Volume) texture.anisotropy = 1;
  texture.needsLod = texture.lastLevel > 0 || texture.minFilter != texture.magFilter || texture.anisotropy > 1;
  texture.kernel = texture.minFilter == Filter.Linear ? Filter.Linear : texture.magFilter;
  texture.droppedFraction = texture.mipFilter == Filter.Nearest ? 255 : 0;
  // No texture has more levels, and any level of detail below zero magnifies.
  texture.minLod = min<f32>(max<f32>(texture.minLod, -1), 32);
  texture.maxLod = min<f32>(max<f32>(texture.maxLod, -1), 32);

  for (let number = 0; number < texture.levelCount * (isCube ? 6 : 1); number++) {
    const level = recordAt<Level>(texture.levels, number);
    level.corner = cornerOf(level);
    level.prefetchStride = prefetchStrideOf(texture, level);
  }
  memory.copy(changetype<usize>(texture), texture.levels, offsetof<Level>());

  const format = texture.format;
  texture.texelBytes = 1 << texture.texelShift;
  if (texture.fetchMode == FetchMode.Bytes && i32x4.extract_lane(format.kept, 0) == 255)
    texture.fetchMode = FetchMode.RedByte;
  texture.filterFunction = filterFunctionOf(texture.fetchMode);
  texture.compareBias = biasOf(texture.compare);
  texture.compareLimit = limitOf(texture.compare);
  // No depth is below zero, so all references that are may as well be one step below it.
  texture.leastReference = f32x4.extract_lane(format.low, 0) < 0 ? -1 : 0;
  texture.greatestReference = i32x4.extract_lane(format.high, 0);
}

/** Words are mostly depths, which a program reads several times over, so they are in the cache already. */
function prefetchStrideOf(texture: Texture, level: Level): i32 {
  if (!outgrowsCache(level) || texture.fetchMode == FetchMode.Word) return 0;
  return level.texelShift == 2 ? 2 : i32(texture.kernel == Filter.Linear);
}

/** Of all layers or faces of one level. */
export function fillBorders(texture: Texture, number: i32): void {
  const level = recordAt<Level>(texture.levels, number);
  if (texture.type == TextureType.Cube) for (let face = 0; face < 6; face++) fillCubeBorder(texture, face, number);
  else for (let layer = 0; layer < level.layers; layer++) fillBorder(level, layer);
}

/** The border repeats the opposite edge. Only a sampler that repeats gives it any weight. */
function fillBorder(level: Level, layer: i32): void {
  const width = <i32>level.width,
    height = <i32>level.height;
  for (let y = 0; y < height; y++) {
    copyToBorder(level, texelAt(level, -1, y, layer), texelAt(level, width - 1, y, layer));
    copyToBorder(level, texelAt(level, width, y, layer), texelAt(level, 0, y, layer));
  }
  for (let x = -1; x <= width; x++) {
    copyToBorder(level, texelAt(level, x, -1, layer), texelAt(level, x, height - 1, layer));
    copyToBorder(level, texelAt(level, x, height, layer), texelAt(level, x, 0, layer));
  }
}

/** Infinity or NaN would show even with a weight of zero, at the far edge of a clamped texture. */
function copyToBorder(level: Level, to: usize, from: usize): void {
  const encoding = level.format.encoding;
  if (encoding != Encoding.Float && encoding != Encoding.ShortFloat) return copyTexel(to, from, level.texelShift);
  storeTexel(level.format, to, atMost(splat(HUGE), atLeast(splat(-HUGE), loadTexel(level.format, from))));
}

/** Fills a face's border from the faces around it, so that filtering crosses the seams. */
function fillCubeBorder(texture: Texture, face: i32, number: i32): void {
  const level = recordAt<Level>(texture.levels, face * texture.levelCount + number);
  const size = <i32>level.width;
  for (let y = -1; y <= size; y++) {
    for (let x = -1; x <= size; x += y < 0 || y == size ? 1 : size + 1) {
      setDirection(face, splat(<f32>x + 0.5), splat(<f32>y + 0.5), level.width, found);
      projectOnFaces(found, 1);
      const neighbour = recordAt<Level>(texture.levels, i32x4.extract_lane(found.z, 0) * texture.levelCount + number);
      const column = min(<i32>(f32x4.extract_lane(found.x, 0) * level.width), size - 1),
        row = min(<i32>(f32x4.extract_lane(found.y, 0) * level.width), size - 1);
      copyTexel(texelAt(level, x, y), texelAt(neighbour, column, row), level.texelShift);
    }
  }
  if (level.format.encoding >= Encoding.Int) return;
  for (let corner = 0; corner < 4; corner++) fillCorner(level, corner & 1 ? size : -1, corner & 2 ? size : -1);
}

/** Only three texels meet at a cube's corner. Their mean serves as the fourth. */
function fillCorner(level: Level, x: i32, y: i32): void {
  const format = level.format;
  const innerX = x < 0 ? 0 : x - 1,
    innerY = y < 0 ? 0 : y - 1;
  const beside = add(loadTexel(format, texelAt(level, x, innerY)), loadTexel(format, texelAt(level, innerX, y)));
  storeTexel(
    format,
    texelAt(level, x, y),
    div(add(beside, loadTexel(format, texelAt(level, innerX, innerY))), splat(3)),
  );
}

/** A task. sRGB is decoded before it is filtered: once for each texel here, instead of four times or more in each look-up. */
export function decodeTexels(index: i32): void {
  const job = changetype<Decoding>(frame.job);
  const from = job.from,
    to = job.to,
    first = <usize>index * DECODED_TEXELS * 4;
  assert(job.bytes % 16 == 0);
  const end = min(first + DECODED_TEXELS * 4, job.bytes);
  for (let at = first; at < end; at += 16) {
    const texels = v128.load(from + at);
    const redGreen = v128.or(shortOf(texels, 0), i32x4.shl(shortOf(texels, 1), 16)),
      blueAlpha = v128.or(shortOf(texels, 2), i32x4.shl(shortOf(texels, 3), 16));
    v128.store(to + 2 * at, zipLow(redGreen, blueAlpha));
    v128.store(to + 2 * at, zipHigh(redGreen, blueAlpha), 16);
  }
}


@inline function shortOf(texels: v128, channel: i32): v128 {
  return toInteger(mul(unpackChannel(texels, channel, true), splat(FULL_SHORT)));
}
