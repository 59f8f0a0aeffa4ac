// Routines for the commonest look-ups that need more than one read: all four lanes share a level of detail.
import { Filter, Level, Texture } from '../layout';
import {
  Vec4,
  after,
  atLeast,
  atMost,
  choose,
  madd,
  recordAt,
  splat,
  splatY,
  splatZ,
  stepRight,
  stepUp,
} from '../simd';
import { reserve } from '../workspace';
import { Stretch, detailOf, spansAcrossQuad, spreadTaps } from './detail';
import { mixInto, readAt } from './read';
import { ofQuad } from './steps';

let stretch = changetype<Stretch>(0);
let later = changetype<Vec4>(0);

export function reservePlainScratch(): void {
  stretch = changetype<Stretch>(reserve(offsetof<Stretch>()));
  later = changetype<Vec4>(reserve(offsetof<Vec4>()));
}


@inline function finerLevel(texture: Texture, detail: i32): Level {
  return recordAt<Level>(texture.levels, (texture.mipFilter == Filter.Linear ? detail : detail + 127) >> 8);
}

/** In 256ths. */
@inline function coarserShare(texture: Texture, detail: i32): i32 {
  return texture.mipFilter == Filter.Linear ? detail & 255 : 0;
}


@inline function isotropicDetail(texture: Texture, u: v128, v: v128): i32 {
  const spans = spansAcrossQuad(texture, u, v);
  return detailOf(texture, atLeast(splatY(spans), splatZ(spans)));
}

/** Any flat texture with one filter for both ways, and no bounds on its level of detail. */
export function sampleMipmaps(texture: Texture, quad: Vec4, count: i32): void {
  do {
    sampleQuad(texture, quad.x, quad.y, quad);
    quad = ofQuad(quad, 1);
  } while (--count);
}


@inline function sampleQuad(texture: Texture, u: v128, v: v128, out: Vec4): void {
  let detail = 0,
    taps = 1;
  if (texture.anisotropy > 1) {
    const spans = spansAcrossQuad(texture, u, v);
    const right = splatY(spans),
      up = splatZ(spans),
      isWide = f32x4.gt(right, up);
    const alongU = choose(isWide, stepRight(u), stepUp(u)),
      alongV = choose(isWide, stepRight(v), stepUp(v));
    detail = detailOf(texture, spreadTaps(texture, atLeast(right, up), atMost(right, up), alongU, alongV, stretch));
    taps = stretch.taps;
  } else {
    detail = isotropicDetail(texture, u, v);
  }

  const level = finerLevel(texture, detail),
    share = <f32>coarserShare(texture, detail) / 256,
    reader = texture.minReader;
  const other = later;
  if (taps > 1) {
    u = madd(stretch.u, splat(-0.5), u);
    v = madd(stretch.v, splat(-0.5), v);
  }
  // A running mean, in which each read counts for its weight.
  readAt(reader, level, u, v, out);
  for (let tap = 1; ; tap++) {
    if (share) {
      readAt(reader, after(level), u, v, other);
      mixInto(out, other, splat(share / <f32>tap));
    }
    if (tap == taps) return;
    u = madd(stretch.u, splat(1 / <f32>(taps - 1)), u);
    v = madd(stretch.v, splat(1 / <f32>(taps - 1)), v);
    readAt(reader, level, u, v, other);
    mixInto(out, other, splat((1 - share) / (<f32>tap + 1 - share)));
  }
}
