// Chooses the mipmap levels for a batch of quads, and has them filtered.
import { BATCH_QUADS, FRAGMENT_BYTES, Filter, Level, SampleKind, SampleRequest, Texture } from '../layout';
import { Vec4, allX, allY, allZ, atLeast, madd, mul, recordAt, splat, sub, toInteger } from '../simd';
import { reserve } from '../workspace';
import { roughLog2 } from './detail';
import { Texel, filter, mixInLevel } from './filter';
import { callReader } from './read';

/** For each quad, its level of detail in 256ths. */
let details: usize = 0;
let request = changetype<SampleRequest>(0);

export function reserveSamplerScratch(): void {
  details = reserve(BATCH_QUADS * 4);
  request = changetype<SampleRequest>(reserve(offsetof<SampleRequest>()));
}

/** The same field of a later fragment. */
@inline export function ofQuad<T>(field: T, quad: i32): T {
  return changetype<T>(changetype<usize>(field) + quad * FRAGMENT_BYTES);
}

/** `uv` and `out` lie in the first of `count` fragments. The level of detail comes from the differences in each quad. */
export function sampleQuads(texture: Texture, uv: Vec4, count: i32, out: Texel): void {
  const base = changetype<Level>(texture.levels);
  if (!texture.needsDetail) return filter(texture, texture.magFilter, base, uv, count, out);
  if (texture.anisotropy > 1) return sampleOneByOne(texture, uv, count, out);

  findDetails(base, uv, count);
  // Neighbouring quads mostly want the same levels, so they are filtered together.
  for (let first = 0, end = 1; first < count; first = end++) {
    const choice = levelChoice(texture, first);
    while (end < count && levelChoice(texture, end) == choice) end++;
    const level = recordAt<Level>(texture.levels, max(choice, 0));
    filter(
      texture,
      choice < 0 ? texture.magFilter : texture.minFilter,
      level,
      ofQuad(uv, first),
      end - first,
      ofQuad(out, first),
    );
    if (choice < 0 || texture.mipFilter == Filter.Nearest || choice == texture.lastLevel) continue;
    mixInLevel(
      texture,
      recordAt<Level>(texture.levels, choice + 1),
      ofQuad(uv, first),
      end - first,
      details + first * 4,
      ofQuad(out, first),
    );
  }
}

/** Returns where the result will be. */
@inline function openRequest(kind: SampleKind): Vec4 {
  request.kind = <u8>kind;
  request.compares = false;
  request.offsetX = request.offsetY = request.offsetZ = 0;
  return changetype<Vec4>(changetype<usize>(request) + offsetof<SampleRequest>('red'));
}

/** One quad of any texture. The result holds until the next look-up. */
export function sampleAtLevel(texture: Texture, x: v128, y: v128, z: v128, detail: v128): Vec4 {
  const color = openRequest(SampleKind.Level);
  request.z = z;
  request.detail = detail;
  callReader(texture.detailedRoutine, texture, color, x, y, splat(0), splat(0));
  return color;
}

/** An anisotropic filter takes another number of taps in each quad. */
function sampleOneByOne(texture: Texture, uv: Vec4, count: i32, out: Texel): void {
  const color = openRequest(SampleKind.Implicit);
  for (let quad = 0; quad < count; quad++) {
    callReader(texture.implicitRoutine, texture, color, ofQuad(uv, quad).x, ofQuad(uv, quad).y, splat(0), splat(0));
    ofQuad(out, quad).copyFrom(color);
  }
}

/** Four quads go through at a time. */
function findDetails(base: Level, uv: Vec4, count: i32): void {
  const width = splat(base.width),
    height = splat(base.height);
  let quad = 0;
  do {
    const a = ofQuad(uv, quad),
      b = ofQuad(a, 1),
      c = ofQuad(a, 2),
      d = ofQuad(a, 3);
    const u0 = a.x,
      u1 = b.x,
      u2 = c.x,
      u3 = d.x;
    const rightU = mul(sub(allY(u0, u1, u2, u3), allX(u0, u1, u2, u3)), width),
      upU = mul(sub(allZ(u0, u1, u2, u3), allX(u0, u1, u2, u3)), width);
    const v0 = a.y,
      v1 = b.y,
      v2 = c.y,
      v3 = d.y;
    const rightV = mul(sub(allY(v0, v1, v2, v3), allX(v0, v1, v2, v3)), height),
      upV = mul(sub(allZ(v0, v1, v2, v3), allX(v0, v1, v2, v3)), height);
    const spanSquared = atLeast(
      atLeast(splat(0.5), madd(rightU, rightU, mul(rightV, rightV))),
      madd(upU, upU, mul(upV, upV)),
    );
    v128.store(details + quad * 4, toInteger(mul(roughLog2(spanSquared), splat(128))));
  } while ((quad += 4) < count);
}

/** The finer of the levels that a quad reads, or −1 when the texture is magnified there. */
@inline function levelChoice(texture: Texture, quad: i32): i32 {
  const detail = load<i32>(details + quad * 4);
  if (detail <= 0) return -1;
  return min((texture.mipFilter == Filter.Nearest ? detail + 127 : detail) >> 8, texture.lastLevel);
}
