// Perspective division and the viewport mapping, four vertices at a time.
import { Draw } from '../layout';
import { Vec4, after, choose, div, madd, mul, splat } from '../simd';
import { NEEDS_CLIPPING } from './vertex-batch';

/** Outside these limits 1 / w would overflow or vanish. */
export const MIN_CLIP_W: f32 = 1e-30;
const MAX_CLIP_W: f32 = f32.MAX_VALUE;

/** False for NaN and infinite coordinates too. */
@inline function insideGuardBand(draw: Draw, x: v128, y: v128, z: v128, w: v128): v128 {
  const insideX = v128.and(f32x4.ge(x, mul(w, splat(draw.guardLeft))), f32x4.le(x, mul(w, splat(draw.guardRight))));
  const insideY = v128.and(f32x4.ge(y, mul(w, splat(draw.guardBottom))), f32x4.le(y, mul(w, splat(draw.guardTop))));
  const insideZ = v128.and(f32x4.ge(z, mul(w, splat(draw.guardNear))), f32x4.le(z, mul(w, splat(draw.guardFar))));
  const insideW = v128.and(f32x4.ge(w, splat(MIN_CLIP_W)), f32x4.le(w, splat(MAX_CLIP_W)));
  return v128.and(v128.and(insideX, insideY), v128.and(insideZ, insideW));
}


@inline function projectWith(draw: Draw, clip: Vec4, count: i32, window: Vec4, checks: bool): void {
  const scaleX = splat(draw.windowScaleX),
    scaleY = splat(draw.windowScaleY),
    scaleZ = splat(draw.windowScaleZ);
  const offsetX = splat(draw.windowOffsetX),
    offsetY = splat(draw.windowOffsetY),
    offsetZ = splat(draw.windowOffsetZ);
  // Pixels undo the division with this, so a constant leaves interpolation linear on screen.
  const corrects = i32x4.splat(draw.screenLinear ? 0 : -1);
  do {
    const x = clip.x,
      y = clip.y,
      z = clip.z,
      w = clip.w;
    const inverseW = div(splat(1), w);
    let windowX = madd(mul(x, inverseW), scaleX, offsetX);
    if (checks) windowX = choose(insideGuardBand(draw, x, y, z, w), windowX, splat(NEEDS_CLIPPING));
    window.setTransposed(
      windowX,
      madd(mul(y, inverseW), scaleY, offsetY),
      madd(mul(z, inverseW), scaleZ, offsetZ),
      choose(corrects, inverseW, splat(1)),
    );
    clip = after(clip);
    window = after(window);
  } while ((count -= 4) > 0);
}

/** Writes a window vertex for each clip position. */
export function project(draw: Draw, clip: Vec4, count: i32, windowVertices: usize, knownInside: bool): void {
  if (knownInside) projectWith(draw, clip, count, changetype<Vec4>(windowVertices), false);
  else projectWith(draw, clip, count, changetype<Vec4>(windowVertices), true);
}
