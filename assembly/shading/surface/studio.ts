// The built-in environment: a grey room that is brighter above and behind the camera, with a large softbox at the upper
// left and a strip light on either side. It is a formula and not an image. Directions are in eye space.
import { add, atLeast, div, dot3, madd, mix, mul, saturate, splat, sub } from '../../simd';

const ROOM: f32 = 0.35;
const ROOM_UP: f32 = 0.13;
const ROOM_FRONT: f32 = 0.16;

// Each lamp stands upright: the x and z of the way to it, half its width in radians, and its radiance.
const KEY_X: f32 = -0.616;
const KEY_Z: f32 = 0.788;
const KEY_WIDTH: f32 = 0.36;
const KEY: f32 = 10;
const FILL_X: f32 = 0.94;
const FILL_Z: f32 = 0.342;
const FILL_WIDTH: f32 = 0.11;
const FILL: f32 = 1.4;
const RIM_X: f32 = -0.966;
const RIM_Z: f32 = -0.259;
const RIM_WIDTH: f32 = 0.07;
const RIM: f32 = 0.9;
/** The sine of the angle that lamps reach up to. The strips reach as far down; the softbox fades out at eye level. */
const TOP: f32 = 0.8;

/**
 * The light on a matt surface with this normal: 1 would leave its colour as it is. The softbox peaks more narrowly than
 * a real one would, so that little of a white thing is too bright to show its shape.
 */
@inline export function studioIrradiance(x: v128, y: v128, z: v128): v128 {
  const key = atLeast(splat(0), dot3(x, y, z, splat(0.8 * KEY_X), splat(0.6), splat(0.8 * KEY_Z))),
    fill = atLeast(splat(0), madd(x, splat(0.09 * FILL * FILL_X), mul(z, splat(0.09 * FILL * FILL_Z))));
  const room = madd(y, splat(ROOM_UP), madd(z, splat(ROOM_FRONT), splat(ROOM)));
  const square = mul(key, key);
  return madd(key, madd(mul(square, square), splat(0.36), splat(0.41)), add(room, fill));
}

/** From 0 outside to 1 inside. */
@inline function softEdge(inside: v128, steepness: v128): v128 {
  const t = saturate(madd(inside, steepness, splat(0.5)));
  return mul(mul(t, t), madd(t, splat(-2), splat(3)));
}

/** Across a lamp. `cosine` is that of the angle from its middle; blur leaves a narrow lamp wider and as much fainter. */
@inline function across(cosine: v128, halfWidth: f32, blur: v128, steepness: v128): v128 {
  const angle = f32x4.sqrt(atLeast(splat(0), madd(cosine, splat(-2), splat(2)))),
    blurred = atLeast(splat(halfWidth), blur);
  return div(mul(softEdge(sub(blurred, angle), steepness), splat(halfWidth)), blurred);
}

/** What a surface mirrors in this direction. `alpha` is the square of its roughness. */
@inline export function studioRadiance(x: v128, y: v128, z: v128, alpha: v128): v128 {
  const one = splat(1),
    blur = madd(alpha, splat(2.4), splat(0.035)),
    steepness = div(splat(0.5), blur);
  const level = div(one, f32x4.sqrt(atLeast(splat(1e-6), sub(one, mul(y, y))))),
    levelX = mul(x, level),
    levelZ = mul(z, level);
  const rise = saturate(mul(add(y, mul(blur, splat(0.4))), splat(1 / TOP)));
  const lamps = dot3(
    across(madd(levelX, splat(KEY_X), mul(levelZ, splat(KEY_Z))), KEY_WIDTH, blur, steepness),
    across(madd(levelX, splat(FILL_X), mul(levelZ, splat(FILL_Z))), FILL_WIDTH, blur, steepness),
    across(madd(levelX, splat(RIM_X), mul(levelZ, splat(RIM_Z))), RIM_WIDTH, blur, steepness),
    mul(mul(rise, rise), mul(rise, splat(KEY))),
    madd(y, splat(0.8 * FILL), splat(FILL)),
    madd(y, splat(0.8 * RIM), splat(RIM)),
  );
  // All bearings meet overhead, so the lamps must have ended by then, however blurred.
  const height = softEdge(sub(splat(TOP), f32x4.abs(y)), atLeast(splat(0.5 / (1 - TOP)), steepness));

  // A mirror shows the horizon as a step, with walls that glow above it.
  const horizon = div(y, add(f32x4.abs(y), blur));
  const walls = madd(z, madd(z, splat(0.16), splat(ROOM_FRONT)), splat(ROOM + 0.015));
  const room = madd(horizon, madd(f32x4.abs(y), splat(-0.6 * ROOM_UP), splat(1.7 * ROOM_UP)), walls);
  const roughly = saturate(mul(alpha, splat(1.6)));
  return mix(madd(lamps, height, room), studioIrradiance(x, y, z), roughly);
}

/** For the host, which shares the studio's light out among its shadow maps. */
export function measureStudio(x: f32, y: f32, z: f32): f32 {
  return f32x4.extract_lane(studioRadiance(splat(x), splat(y), splat(z), splat(0)), 0);
}
