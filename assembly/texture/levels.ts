// Prepares a texture's levels for filtering: mipmaps, and the border around each.
import { Level, Texture, TextureType, Wrap } from '../layout';
import { Vec4, add, before, madd, mul, recordAt, splat, toFloat, toInteger } from '../simd';
import { decodeSrgb, encodeSrgb } from '../srgb';
import { frame, reserve } from '../workspace';
import { fillCubeBorder } from './cube';
import { texelAt } from './texel-address';

let cubeScratch: usize = 0;

export function reserveLevelScratch(): void {
  cubeScratch = reserve(2 * offsetof<Vec4>());
}

export function prepareTexture(index: i32): void {
  const texture = load<Texture>(frame.newTextures + index * 4);
  const isCube = texture.type == TextureType.Cube;
  const count = texture.levelCount * (isCube ? 6 : 1);
  for (let number = 0; number < count; number++) {
    if (number % texture.levelCount == 0) continue;
    const level = recordAt<Level>(texture.levels, number);
    for (let y = 0; y < <i32>level.height; y++) shrinkRow(before(level), level, y, texture.srgb);
  }
  for (let number = 0; number < count; number++) {
    if (isCube) fillCubeBorder(texture, number / texture.levelCount, number % texture.levelCount, cubeScratch);
    else fillBorder(recordAt<Level>(texture.levels, number), texture.wrapS, texture.wrapT);
  }
  texture.prepared = true;
}

/** Beyond an edge a repeating texture shows its opposite edge; a clamped or mirrored one shows the same edge. */
function fillBorder(level: Level, wrapS: Wrap, wrapT: Wrap): void {
  const lastX = <i32>level.width - 1,
    lastY = <i32>level.height - 1;
  for (let y = 0; y <= lastY; y++) {
    store<u32>(texelAt(level, -1, y), load<u32>(texelAt(level, wrapS == Wrap.Repeat ? lastX : 0, y)));
    store<u32>(texelAt(level, lastX + 1, y), load<u32>(texelAt(level, wrapS == Wrap.Repeat ? 0 : lastX, y)));
  }
  memory.copy(texelAt(level, -1, -1), texelAt(level, -1, wrapT == Wrap.Repeat ? lastY : 0), level.rowBytes);
  memory.copy(texelAt(level, -1, lastY + 1), texelAt(level, -1, wrapT == Wrap.Repeat ? 0 : lastY), level.rowBytes);
}

/** Makes one row of a mipmap. Exported only to stay a call, after which the engine can swap in optimised code. */
export function shrinkRow(from: Level, to: Level, y: i32, srgb: bool): void {
  if (from.width != to.width * 2 || from.height != to.height * 2) resampleRow(from, to, y, srgb);
  else if (srgb) halveSrgbRow(from, to, y);
  else halveRow(from, to, y);
}

/** One texel's four channels, in 0..1. Alpha is always linear. */
@inline function loadLinear(texel: usize, srgb: bool): v128 {
  const value = mul(toFloat(i32x4.extend_low_i16x8_u(v128.load8x8_u(texel))), splat(1.0 / 255));
  return srgb ? f32x4.replace_lane(decodeSrgb(value), 3, f32x4.extract_lane(value, 3)) : value;
}


@inline function storeLinear(texel: usize, value: v128, srgb: bool): void {
  const plain = mul(value, splat(255));
  const levels = toInteger(srgb ? f32x4.replace_lane(encodeSrgb(value), 3, f32x4.extract_lane(plain, 3)) : plain);
  const words = i16x8.narrow_i32x4_u(levels, levels);
  v128.store32_lane(texel, i8x16.narrow_i16x8_u(words, words), 0);
}

function halveSrgbRow(from: Level, to: Level, y: i32): void {
  let lower = texelAt(from, 0, 2 * y),
    out = texelAt(to, 0, y);
  const end = out + <usize>to.width * 4,
    rowBytes = from.rowBytes;
  do {
    const left = load<u32>(lower),
      upper = lower + rowBytes;
    // Much of a texture is flat, and needs no arithmetic.
    if (left == load<u32>(lower, 4) && load<u64>(lower) == load<u64>(upper)) {
      store<u32>(out, left);
    } else {
      const sum = add(
        add(loadLinear(lower, true), loadLinear(lower + 4, true)),
        add(loadLinear(upper, true), loadLinear(upper + 4, true)),
      );
      storeLinear(out, mul(sum, splat(0.25)), true);
    }
    lower += 8;
  } while ((out += 4) != end);
}

function halveRow(from: Level, to: Level, y: i32): void {
  const lower = texelAt(from, 0, 2 * y),
    upper = lower + from.rowBytes,
    out = texelAt(to, 0, y);
  for (let x = 0, width = <i32>to.width; x < width; x++) {
    const columns = i16x8.add(v128.load8x8_u(lower + x * 8), v128.load8x8_u(upper + x * 8));
    const sum = i16x8.add(i16x8.add(columns, v128.shuffle<u64>(columns, columns, 1, 1)), i16x8.splat(2));
    const average = i16x8.shr_u(sum, 2);
    v128.store32_lane(out + x * 4, i8x16.narrow_i16x8_u(average, average), 0);
  }
}

/** An odd side does not halve evenly: each new texel averages the area that it covers, parts of texels included. */
function resampleRow(from: Level, to: Level, y: i32, srgb: bool): void {
  const spanX = <f64>from.width / to.width,
    spanY = <f64>from.height / to.height;
  const bottom = y * spanY,
    top = min<f64>(bottom + spanY, from.height);
  for (let x = 0, width = <i32>to.width; x < width; x++) {
    const left = x * spanX,
      right = min<f64>(left + spanX, from.width);
    let sum = splat(0);
    for (let row = <i32>bottom; row < top; row++) {
      const height = min<f64>(row + 1, top) - max<f64>(row, bottom);
      for (let column = <i32>left; column < right; column++) {
        const area = height * (min<f64>(column + 1, right) - max<f64>(column, left));
        sum = madd(loadLinear(texelAt(from, column, row), srgb), splat(<f32>area), sum);
      }
    }
    storeLinear(texelAt(to, x, y), mul(sum, splat(<f32>(1 / (spanX * spanY)))), srgb);
  }
}
