// How much of each light reaches a point. It comes after the normals, and before any light is added.
import { Draw, Material, ShadingModel, Shadows } from '../../../layout';
import { atMost, div, mix, splat } from '../../../simd';
import { findFacing } from '../normals';
import { pointAt } from '../point';
import { shadeFromLamps } from './lamp';
import { sumSky } from './sky';

/** The normal offset, in texels. Lifted this far off its triangle, a point is clear of all four texels around it, whatever the slope. */
const LIFT: f32 = 1.45;
/** What hides the sky is lit itself, and passes on about this share. */
const BOUNCED: f32 = 0.2;

export function findShadows(draw: Draw, material: Material, count: i32): void {
  const view = material.view,
    shadows = changetype<Shadows>(view.shadows),
    end = pointAt(count);
  for (let point = pointAt(0); point != end; point = point.next) {
    const normal = point.normal,
      facet = point.facet;
    if (draw.mesh.cornerCount != 3) facet.setScaled(normal.x, normal.y, normal.z, splat(1));
    else findFacing(point.varyings(draw.positionSlot), shadows.flipsPicture, facet);
  }
  shadeFromLamps(view, draw.positionSlot, LIFT, count);
  sumSky(shadows, draw.positionSlot, LIFT, false, count);
  for (let point = pointAt(0); point != end; point = point.next) {
    const open = mix(splat(BOUNCED), splat(1), div(point.spare.y, point.spare.x));
    // An occlusion map holds some of the same shade, which must not count twice.
    point.finish.occlusion = material.shading == ShadingModel.Physical ? atMost(point.finish.occlusion, open) : open;
  }
}
