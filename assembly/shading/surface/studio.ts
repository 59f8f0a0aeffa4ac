// The built-in environment: a grey room that is brighter above and behind the camera, with a large softbox at the upper
// left and a strip light on either side. It is a formula and not an image. Directions are in eye space.
import { add, atLeast, atMost, div, dot3, madd, mul, saturate, splat, sub } from '../../simd';

const ROOM: f32 = 0.35;
const ROOM_UP: f32 = 0.13;
const ROOM_FRONT: f32 = 0.16;

// Each lamp stands upright: the x and z of the way to it, half its width, and its radiance.
const KEY_X: f32 = -0.616;
const KEY_Z: f32 = 0.788;
const KEY_WIDTH: f32 = 0.3;
const KEY: f32 = 10;
/** The rim light stands opposite. */
const FILL_X: f32 = 0.954;
const FILL_Z: f32 = 0.3;
const FILL_WIDTH: f32 = 0.075;
const FILL: f32 = 1.4;
const RIM: f32 = 0.8;
/** The sine of the angle that lamps reach up to. The strips reach as far down; the softbox fades out at eye level. */
const TOP: f32 = 0.8;
/** How fast a reflection fades to the irradiance, as GGX's alpha grows. */
const FADE: f32 = 1.4;

/**
 * The light on a diffuse surface with this normal: 1 would leave its colour as it is. The softbox peaks more narrowly than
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

/** Across the slab of directions that a lamp lies in. Blur leaves a narrow one wider, and as much fainter. */
@inline function across(aside: v128, halfWidth: f32, blur: v128, steepness: v128): v128 {
  const inside = sub(atLeast(splat(halfWidth), blur), f32x4.abs(aside));
  return mul(softEdge(inside, steepness), atMost(splat(1), mul(steepness, splat(2 * halfWidth))));
}

/** Whether `studioRadiance` gives nothing but the irradiance. */
@inline export function isWhollyRough(alpha: v128): bool {
  return i32x4.all_true(f32x4.ge(mul(alpha, splat(FADE)), splat(1)));
}

/** What a surface mirrors in this direction. `alpha` is the square of its roughness, and `irradiance` its own. */
@inline export function studioRadiance(x: v128, y: v128, z: v128, alpha: v128, irradiance: v128): v128 {
  const roughly = atMost(splat(1), mul(alpha, splat(FADE))),
    blur = madd(alpha, splat(1.7), splat(0.03)),
    steepness = div(splat(0.5), blur);

  const rise = saturate(madd(y, splat(1 / TOP), mul(blur, splat(0.5)))),
    ahead = saturate(madd(x, splat(2 * KEY_X), mul(z, splat(2 * KEY_Z))));
  const key = mul(
    across(madd(x, splat(KEY_Z), mul(z, splat(-KEY_X))), KEY_WIDTH, blur, steepness),
    mul(ahead, splat(KEY)),
  );
  const strips = mul(
    across(madd(x, splat(FILL_Z), mul(z, splat(-FILL_X))), FILL_WIDTH, blur, steepness),
    madd(x, splat((FILL - RIM) / 2), madd(y, splat(0.8), splat((FILL + RIM) / 2))),
  );
  const lamps = madd(mul(key, rise), mul(rise, rise), strips),
    height = saturate(madd(sub(splat(TOP), f32x4.abs(y)), steepness, splat(0.5)));

  // A mirror shows the horizon as a step, with walls that glow above it.
  const horizon = saturate(madd(y, steepness, splat(0.5))),
    walls = madd(z, madd(z, splat(0.16), splat(ROOM_FRONT)), splat(ROOM - 0.14));
  // Unlike `mix`, this is exact where the lobe `isWhollyRough`.
  return madd(madd(lamps, height, madd(horizon, splat(0.31), walls)), sub(splat(1), roughly), mul(irradiance, roughly));
}

/** For the host, which shares the studio's light out among its shadow maps. */
export function measureStudio(x: f32, y: f32, z: f32): f32 {
  return f32x4.extract_lane(studioRadiance(splat(x), splat(y), splat(z), splat(0), splat(0)), 0);
}
