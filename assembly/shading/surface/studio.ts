// The built-in environment: a grey room that is brighter above, with three round soft lights. It is a formula and
// not an image, so blurring it for a rough surface only widens the lights. Directions are in eye space.
import { add, atLeast, div, dot3, madd, mix, mul, saturate, splat, sub } from '../../simd';

const ROOM: f32 = 0.42;
/** How much brighter the ceiling is than the walls, and the floor darker. */
const ROOM_SLOPE: f32 = 0.24;
/** The size of a light, as 1 − cos of its angular radius. */
const LIGHT_SIZE: f32 = 0.06;
const KEY: f32 = 5.2;
const FILL: f32 = 1.6;
const RIM: f32 = 2.6;


@inline function towardsKey(x: v128, y: v128, z: v128): v128 {
  return dot3(x, y, z, splat(-0.48), splat(0.64), splat(0.6));
}


@inline function towardsFill(x: v128, y: v128, z: v128): v128 {
  return dot3(x, y, z, splat(0.8), splat(0), splat(0.6));
}


@inline function towardsRim(x: v128, y: v128, z: v128): v128 {
  return dot3(x, y, z, splat(0.36), splat(0.8), splat(-0.48));
}

/** The light on a matt surface with this normal: 1 would leave its colour as it is. */
@inline export function studioIrradiance(x: v128, y: v128, z: v128): v128 {
  const zero = splat(0);
  const lights = dot3(
    atLeast(zero, towardsKey(x, y, z)),
    atLeast(zero, towardsFill(x, y, z)),
    atLeast(zero, towardsRim(x, y, z)),
    splat(KEY * 2 * LIGHT_SIZE),
    splat(FILL * 2 * LIGHT_SIZE),
    splat(RIM * 2 * LIGHT_SIZE),
  );
  return add(madd(y, splat(ROOM_SLOPE), splat(ROOM)), lights);
}


@inline function softEdge(cosine: v128, start: v128, steepness: v128): v128 {
  const t = saturate(mul(sub(cosine, start), steepness));
  return mul(mul(t, t), madd(t, splat(-2), splat(3)));
}

/** What only a glossy surface shows, and what makes it look glossy: walls that glow low down and at the sides. */
@inline function roomDetail(x: v128, y: v128, z: v128, horizon: v128): v128 {
  const sideways = sub(mul(x, x), mul(z, z));
  const walls = madd(sideways, splat(0.42), madd(y, splat(-0.62), splat(0.3)));
  const floor = madd(mul(x, x), splat(0.08), madd(y, splat(-0.12), splat(-0.04)));
  return mix(floor, walls, madd(horizon, splat(0.5), splat(0.5)));
}

/** What a surface mirrors in this direction. `blur` is its roughness to the fourth power. */
@inline export function studioRadiance(x: v128, y: v128, z: v128, blur: v128): v128 {
  const one = splat(1);
  const spread = div(mul(blur, splat(6)), madd(blur, splat(4), one));
  const outer = add(splat(LIGHT_SIZE * 1.15), spread),
    inner = atLeast(splat(0), sub(splat(LIGHT_SIZE * 0.85), spread));
  const start = sub(one, outer),
    steepness = div(one, sub(outer, inner));
  const lights = dot3(
    softEdge(towardsKey(x, y, z), start, steepness),
    softEdge(towardsFill(x, y, z), start, steepness),
    softEdge(towardsRim(x, y, z), start, steepness),
    splat(KEY * 2 * LIGHT_SIZE),
    splat(FILL * 2 * LIGHT_SIZE),
    splat(RIM * 2 * LIGHT_SIZE),
  );
  // The horizon is a sharp step in a mirror, and the same slope as above on a matt surface.
  const horizon = div(y, madd(f32x4.abs(y), sub(one, saturate(spread)), madd(spread, splat(0.75), splat(0.04))));
  const room = madd(
    roomDetail(x, y, z, horizon),
    saturate(madd(spread, splat(-2), one)),
    madd(horizon, splat(ROOM_SLOPE), splat(ROOM)),
  );
  return add(room, div(lights, add(outer, inner)));
}
