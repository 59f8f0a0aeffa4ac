// The ground is a shadow catcher: it is black, and its alpha is the share of the light that the scene blocks. A prepass
// draws the sky's occlusion, seen from above, into a small map.
import { Draw, PunctualLight, Shadows, Texture, ViewUniforms } from '../../../layout';
import { Vec4, add, atLeast, div, dot, madd, mix, mul, recordAt, saturate, splat, sub } from '../../../simd';
import { sampleBlurred } from '../../../texture/sample';
import { findLightVector } from '../lights';
import { ShadingPoint, pointAt } from '../point';
import { shadeFromLamps } from './lamp';
import { sumSky } from './sky';

const DARKEST: f32 = 0.85;
/** A step in the map that is fainter than this is the edge of a single sky sample's shadow, and is smoothed away. */
const FAINT: f32 = 0.09;
/** How far from a view's edge a faint shadow and a dark one start to fade, so that it cuts neither: in halves of the view. */
const FAINT_FADE: f32 = 0.45;
const DARK_FADE: f32 = 0.12;

/** Takes each point from its normal to its colour. */
export function shadeGround(draw: Draw, view: ViewUniforms, count: i32): void {
  const shadows = changetype<Shadows>(view.shadows),
    map = shadows.groundMap,
    zero = splat(0),
    end = pointAt(count);
  for (let point = pointAt(0); point != end; point = point.next)
    point.facet.setScaled(point.normal.x, point.normal.y, point.normal.z, splat(1));
  // It is in no shadow map, so it needs no normal offset, and its shadows start at the point of contact.
  if (map) shadeFromLamps(view, draw.positionSlot, 0, count);
  else sumSky(shadows, draw.positionSlot, 0, true, count);
  for (let point = pointAt(0); point != end; point = point.next) {
    if (!map) {
      point.color.set(sub(splat(1), div(point.spare.y, point.spare.x)), zero, zero, splat(1));
      continue;
    }
    const place = point.varyings(draw.uvSlot);
    const shade = mul(addLamps(draw, view, point, readSky(map, place, point.spare)), nearness(shadows, place));
    point.color.set(zero, zero, zero, mul(fadeAtEdges(view, point.varyings(draw.positionSlot), shade), splat(DARKEST)));
  }
}

/** Sharpens a blurred level with the steps of finer ones. They may only darken, or contact shadows would have halos. */
function readSky(map: Texture, place: Vec4, seen: Vec4): v128 {
  const u = madd(place.x, splat(0.5), splat(0.5)),
    v = madd(place.y, splat(0.5), splat(0.5));
  let shade = splat(0);
  for (let step = 0; step < 3; step++) {
    sampleBlurred(map, u, v, splat(step == 0 ? 3 : step == 1 ? 2 : 0), seen);
    const darkening = atLeast(splat(0), sub(seen.x, shade)),
      square = mul(darkening, darkening);
    shade = step ? madd(darkening, div(square, add(square, splat(FAINT * FAINT))), shade) : seen.x;
  }
  return saturate(shade);
}

/** From the share of the sky that is lost to the share of all light. */
function addLamps(draw: Draw, view: ViewUniforms, point: ShadingPoint, skyShade: v128): v128 {
  let all = splat(changetype<Shadows>(view.shadows).groundLight + 1e-30),
    lost = mul(all, skyShade);
  for (let index = 0; index < view.lightCount; index++) {
    const lamp = recordAt<PunctualLight>(view.lights, index);
    let arriving = splat(1);
    if (lamp.shadowMapCount) {
      arriving = point.unshadowed.channel(lamp.shadowNumber);
      point.unshadowed.setChannel(lamp.shadowNumber, splat(1));
    }
    const toLight = findLightVector(lamp, point, draw.positionSlot),
      nDotL = atLeast(splat(0), point.normal.along(toLight));
    const light = mul(mul(nDotL, toLight.w), splat(dot(lamp.color, splat(1.0 / 3))));
    all = add(all, light);
    lost = madd(light, sub(splat(1), arriving), lost);
  }
  return div(lost, all);
}

/** 1 under the scene, and 0 at the ground's rim, where `place` is ±1. */
@inline function nearness(shadows: Shadows, place: Vec4): v128 {
  const x = atLeast(splat(0), madd(f32x4.abs(place.x), splat(shadows.footprintX + 1), splat(-shadows.footprintX))),
    y = atLeast(splat(0), madd(f32x4.abs(place.y), splat(shadows.footprintY + 1), splat(-shadows.footprintY)));
  const inside = saturate(sub(splat(1), madd(x, x, mul(y, y))));
  return mul(inside, inside);
}

function fadeAtEdges(view: ViewUniforms, position: Vec4, shade: v128): v128 {
  const toClip = changetype<Vec4>(changetype<usize>(view) + offsetof<ViewUniforms>('toClipX'));
  const w = toClip.timesPoint(3, position.x, position.y, position.z),
    width = mix(splat(FAINT_FADE), splat(DARK_FADE), f32x4.sqrt(saturate(add(shade, shade))));
  for (let axis: usize = 0; axis < 2; axis++) {
    const outwards = f32x4.abs(div(toClip.timesPoint(axis, position.x, position.y, position.z), w)),
      t = saturate(div(sub(splat(1), outwards), width));
    shade = mul(shade, mul(mul(t, t), madd(t, splat(-2), splat(3))));
  }
  return shade;
}
