// Chooses the mipmap levels for a batch of quads, and has them filtered.
import { BATCH_QUADS, Filter, Level, SampleKind, Texture } from '../layout';
import { Vec4, recordAt, splat } from '../simd';
import { reserve } from '../workspace';
import { filter, filterTwo } from './filter';
import { lookUp } from './look-up';
import { callReader } from './read';
import { Axis, detailOfSteps, ofQuad, texelsRight, texelsUp } from './steps';
import { FloatTexel } from './texels';

/** For each quad, its level of detail in 256ths. */
const details = reserve(BATCH_QUADS * 4);
/** And a byte: the finer of the levels that it reads, or −1 when the texture is magnified there. */
const choices = reserve(BATCH_QUADS + 16);
const color = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** `uv` and `out` lie in the first of `count` fragments. The level of detail comes from the differences in each quad. */
export function sampleQuads<Out>(texture: Texture, uv: Vec4, count: i32, out: Out): void {
  const base = changetype<Level>(texture.levels);
  if (!texture.isBatched) return sampleOneByOne(texture, uv, count, out);
  if (!texture.needsDetail) return filter(texture, texture.magFilter, base, uv, count, out);

  findChoices(texture, uv, count);
  // Neighbouring quads mostly want the same levels, so they are filtered together.
  for (let first = 0, end = 0; first < count; first = end) {
    const choice = load<i8>(choices + first);
    end = min(count, endOfChoice(first, choice));
    const level = recordAt<Level>(texture.levels, max<i32>(choice, 0)),
      from = ofQuad(uv, first),
      to = ofQuad(out, first);
    if (choice < 0 || texture.mipFilter == Filter.Nearest || choice == texture.lastLevel)
      filter(texture, choice < 0 ? texture.magFilter : texture.minFilter, level, from, end - first, to);
    else filterTwo(texture, level, from, end - first, details + first * 4, to);
  }
}

/** The first quad from `quad` on that has another choice, or one past the batch. */
@inline function endOfChoice(quad: i32, choice: i8): i32 {
  let others = 0;
  for (; quad < BATCH_QUADS; quad += 16) {
    others = i8x16.bitmask(i8x16.ne(v128.load(choices + quad), i8x16.splat(choice)));
    if (others) break;
  }
  return quad + ctz(others);
}

/** The routine of a texture that `isBatched`. */
export function sampleBytes(texture: Texture, first: Vec4, count: i32): void {
  sampleQuads(texture, first, count, changetype<FloatTexel>(first));
}

/** One quad of a flat texture's first level. The result holds until the next look-up. */
@inline export function sampleFirstLevel(texture: Texture, u: v128, v: v128): Vec4 {
  color.x = u;
  color.y = v;
  callReader(texture.magReader, texture, color, 1);
  return color;
}

function sampleOneByOne<Out>(texture: Texture, uv: Vec4, count: i32, out: Out): void {
  for (let quad = 0; quad < count; quad++) {
    color.x = ofQuad(uv, quad).x;
    color.y = ofQuad(uv, quad).y;
    lookUp(texture, color, 1, SampleKind.Implicit, false, 0);
    ofQuad(out, quad).copyFrom(color);
  }
}

/** Four quads go through at a time. */
function findChoices(texture: Texture, uv: Vec4, count: i32): void {
  const width = splat(texture.width),
    height = splat(texture.height),
    rounding = i32x4.splat(texture.mipFilter == Filter.Nearest ? 127 : 0),
    last = i32x4.splat(texture.lastLevel);
  let detailsOut = details,
    choicesOut = choices;
  const end = choicesOut + count;
  do {
    const detail = detailOfSteps(
        texelsRight(uv, Axis.U, width),
        texelsRight(uv, Axis.V, height),
        texelsUp(uv, Axis.U, width),
        texelsUp(uv, Axis.V, height),
      ),
      level = i32x4.min_s(i32x4.shr_s(i32x4.add(detail, rounding), 8), last),
      choice = v128.or(level, i32x4.lt_s(detail, i32x4.splat(1)));
    v128.store(detailsOut, detail);
    v128.store32_lane(choicesOut, v128.swizzle(choice, i32x4.splat(0x0c080400)), 0);
    uv = ofQuad(uv, 4);
    detailsOut += 16;
  } while ((choicesOut += 4) < end);
}
