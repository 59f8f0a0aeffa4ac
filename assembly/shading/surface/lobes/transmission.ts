// KHR_materials_transmission, volume and dispersion: glass shows the view that was drawn without it, from where a
// refracted ray leaves the volume, and the more blurred the rougher it is.
import { exp2, log2 } from '../../../approximate';
import { Draw, Lobes, Texture, ViewUniforms } from '../../../layout';
import { Vec4, atLeast, atMost, div, madd, mul, saturate, splat, splatX, splatY, splatZ, sub } from '../../../simd';
import { sampleBlurred } from '../../../texture/sample';
import { specularAlbedo } from '../brdf';
import { brightest } from '../display';
import { ShadingPoint, pointAt } from '../point';

export function refract(draw: Draw, view: ViewUniforms, lobes: Lobes, count: i32): void {
  const one = splat(1),
    spread = (lobes.ior - 1) * 0.025 * lobes.dispersion;
  const fading = mul(log2(atLeast(splat(1e-30), lobes.attenuationColor)), splat(1 / lobes.attenuationDistance));
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const behind = point.spare,
      through = point.toLight,
      metallic = point.finish.metallic;
    const share = mul(point.transmission.x, sub(one, metallic));
    for (let index: usize = 0; index < 3; index++) {
      if (!index || spread) lookThrough(view, point, draw.positionSlot, lobes.ior + spread * (<f32>index - 1), behind);
      const rate = index == 0 ? splatX(fading) : index == 1 ? splatY(fading) : splatZ(fading);
      const entering = sub(
        one,
        specularAlbedo(point.dielectricF0.channel(index), point.dielectricF0.w, point.finish.roughness, point.nDotV),
      );
      const tint = mul(point.color.channel(index), exp2(mul(rate, point.transmission.y)));
      through.setChannel(index, mul(mul(tint, entering), share));
      point.layer.setChannel(index, behind.channel(index));
    }

    // Where nothing is behind, alpha lets through what all channels do. The rest is the glass's tint, as on white.
    const open = saturate(sub(one, behind.w)),
      clear = saturate(atMost(atMost(through.x, through.y), through.z));
    const unexposed = splat(1 / max<f32>(view.exposure, 1e-30));
    for (let index: usize = 0; index < 3; index++) {
      const passed = madd(
        through.channel(index),
        point.layer.channel(index),
        mul(sub(through.channel(index), clear), open),
      );
      point.radiance.setChannel(index, madd(passed, unexposed, point.radiance.channel(index)));
    }
    point.transmission.z = sub(one, mul(clear, open));
  }
}

function lookThrough(view: ViewUniforms, point: ShadingPoint, positionSlot: i32, ior: f32, out: Vec4): void {
  const one = splat(1),
    ratio = splat(1 / ior),
    nDotV = point.nDotV,
    position = point.varyings(positionSlot),
    thickness = point.transmission.y;
  const inside = f32x4.sqrt(atLeast(splat(0), sub(one, mul(mul(ratio, ratio), sub(one, mul(nDotV, nDotV))))));
  out.set(position.x, position.y, position.z, one);
  out.addScaled(point.normal, mul(sub(mul(ratio, nDotV), inside), thickness));
  out.addScaled(point.view, f32x4.neg(mul(ratio, thickness)));

  const toClip = changetype<Vec4>(changetype<usize>(view) + offsetof<ViewUniforms>('toClipX')),
    behind = changetype<Texture>(view.behind);
  const scale = div(splat(0.5), toClip.timesPoint(3, out.x, out.y, out.z));
  const u = madd(toClip.timesPoint(0, out.x, out.y, out.z), scale, splat(0.5)),
    v = madd(toClip.timesPoint(1, out.x, out.y, out.z), scale, splat(0.5));
  // Glass of index 1 bends nothing, however rough it is.
  const lod = mul(mul(log2(splat(behind.width)), point.finish.roughness), saturate(splat(2 * ior - 2)));
  sampleBlurred(behind, u, v, lod, out);
}

/** Divides each point's radiance by its opacity, which is at least what that radiance needs to fit. */
export function divideByOpacity(exposure: f32, count: i32): void {
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const needed = saturate(mul(brightest(point.radiance), splat(exposure)));
    const opacity = atLeast(splat(1e-6), atLeast(point.transmission.z, needed));
    point.radiance.scale(div(splat(1), opacity));
    point.color.w = mul(point.color.w, opacity);
  }
}
