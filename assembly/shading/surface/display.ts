// From linear light to the pixels of the frame.
import { Material } from '../../layout';
import { packPixels } from '../../rgba8';
import { Vec4, add, atLeast, atMost, div, madd, mix, mul, saturate, splat, sub } from '../../simd';
import { encodeSrgb } from '../../srgb';
import { pointAt } from './point';

// Khronos PBR Neutral.
const F0: f32 = 0.04;
const COMPRESSION_START: f32 = 0.8 - F0;
const DESATURATION: f32 = 0.15;


@inline export function brightest(color: Vec4): v128 {
  return atLeast(atLeast(color.x, color.y), color.z);
}

/** Under Lambert shading, transmission lowers alpha. The radiance is divided by that alpha, so that it stays as bright. */
export function transmit(material: Material, count: i32): void {
  const one = splat(1);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const color = point.color,
      radiance = point.radiance;
    const clearness = mul(add(add(color.x, color.y), color.z), splat(1.0 / 3));
    const through = mul(splat(material.transmission), saturate(clearness));
    // A little of the glass's own colour imitates the tint that it would give what lies behind.
    const tint = mul(through, splat(0.08));
    radiance.x = madd(color.x, tint, radiance.x);
    radiance.y = madd(color.y, tint, radiance.y);
    radiance.z = madd(color.z, tint, radiance.z);
    const alpha = saturate(atLeast(madd(through, splat(-0.8), one), brightest(radiance)));
    radiance.setScaled(radiance.x, radiance.y, radiance.z, div(one, alpha));
    color.w = mul(color.w, alpha);
  }
}

/** Moves each point's radiance, exposed and tone mapped, into its colour. */
export function expose(exposure: f32, toneMapping: bool, count: i32): void {
  const one = splat(1),
    end = pointAt(count);
  let point = pointAt(0);
  do {
    let red = mul(point.radiance.x, splat(exposure)),
      green = mul(point.radiance.y, splat(exposure)),
      blue = mul(point.radiance.z, splat(exposure));
    if (toneMapping) {
      const darkest = atMost(atMost(atMost(splat(2 * F0), red), green), blue);
      const offset = madd(mul(darkest, darkest), splat(-0.25 / F0), darkest);
      red = sub(red, offset);
      green = sub(green, offset);
      blue = sub(blue, offset);
      const peak = atLeast(atLeast(atLeast(splat(COMPRESSION_START), red), green), blue);
      if (v128.any_true(f32x4.gt(peak, splat(COMPRESSION_START)))) {
        const room: f32 = 1 - COMPRESSION_START;
        const newPeak = sub(one, div(splat(room * room), add(peak, splat(room - COMPRESSION_START))));
        const kept = div(one, madd(sub(peak, newPeak), splat(DESATURATION), one));
        const scale = div(newPeak, peak);
        red = mix(newPeak, mul(red, scale), kept);
        green = mix(newPeak, mul(green, scale), kept);
        blue = mix(newPeak, mul(blue, scale), kept);
      }
    }
    point.color.x = red;
    point.color.y = green;
    point.color.z = blue;
  } while ((point = point.next) != end);
}

export function showColor(count: i32): void {
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const color = point.color;
    point.fragment.pixels = packPixels(
      encodeSrgb(color.x),
      encodeSrgb(color.y),
      encodeSrgb(color.z),
      mul(color.w, splat(255)),
    );
  } while ((point = point.next) != end);
}

/** For glass that is drawn without blending, and is still translucent. */
export function showPremultiplied(count: i32): void {
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const color = point.color,
      alpha = saturate(color.w);
    point.fragment.pixels = packPixels(
      mul(encodeSrgb(color.x), alpha),
      mul(encodeSrgb(color.y), alpha),
      mul(encodeSrgb(color.z), alpha),
      mul(alpha, splat(255)),
    );
  }
}

/** For a pass that keeps linear light. */
export function keepColor(premultiplies: bool, count: i32): void {
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const color = point.color,
      out = point.fragment.output(0);
    out.setScaled(color.x, color.y, color.z, premultiplies ? color.w : splat(1));
    out.w = color.w;
  }
}

/** Eye-space normals, from −1..1 to 0..255. */
export function showNormals(count: i32): void {
  const half = splat(127.5);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const normal = point.normal;
    point.fragment.pixels = packPixels(
      madd(normal.x, half, half),
      madd(normal.y, half, half),
      madd(normal.z, half, half),
      splat(255),
    );
  }
}

/** Eye distance, from white to black. */
export function showDepth(white: f32, black: f32, positionSlot: i32, count: i32): void {
  const scale = splat(255 / max<f32>(black - white, f32.MIN_NORMAL_VALUE));
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const grey = madd(sub(point.varyings(positionSlot).z, splat(-white)), scale, splat(255));
    point.fragment.pixels = packPixels(grey, grey, grey, splat(255));
  }
}
