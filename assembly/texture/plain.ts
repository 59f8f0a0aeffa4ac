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
import { addressesOf, fixedX, fixedY, fold } from './address';
import { Stretch, detailOf, spansAcrossQuad, spreadTaps } from './detail';
import { weighBytes } from './filter';
import { callReader, mixInto } from './read';
import { FloatTexel, Texel } from './texels';

let stretch = changetype<Stretch>(0);
let spareTexel = changetype<Texel>(0);
let later = changetype<Vec4>(0);

export function reservePlainScratch(): void {
  stretch = changetype<Stretch>(reserve(offsetof<Stretch>()));
  spareTexel = changetype<Texel>(reserve(offsetof<Texel>()));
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

/** Linear filters on bytes, whose levels are mixed without leaving fixed point. */
export function sampleByteMipmaps(
  texture: Texture,
  out: Vec4,
  u: v128,
  v: v128,
  _offsets: v128,
  _reference: v128,
): void {
  const detail = isotropicDetail(texture, u, v),
    folds = texture.folds;
  if (folds) {
    u = fold(folds & 255, u);
    v = fold(folds >> 8, v);
  }
  const level = finerLevel(texture, detail),
    share = coarserShare(texture, detail);
  if (!share) return filterBytes(level, u, v, changetype<FloatTexel>(out), false, 0);
  filterBytes(level, u, v, spareTexel, false, 0);
  filterBytes(after(level), u, v, changetype<FloatTexel>(out), true, share);
}


@inline function filterBytes<Out>(level: Level, u: v128, v: v128, out: Out, mixes: bool, share: i32): void {
  const x = fixedX(Filter.Linear, level, u),
    y = fixedY(Filter.Linear, level, v);
  weighBytes(addressesOf(level, x, y, 2), level.rowBytes, x, y, out, mixes, spareTexel, i16x8.splat(<i16>share));
}

/** Any flat texture with one filter for both ways, and no bounds on its level of detail. */
export function sampleMipmaps(texture: Texture, out: Vec4, u: v128, v: v128, zeros: v128, reference: v128): void {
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
  callReader(reader, level, out, u, v, zeros, reference);
  for (let tap = 1; ; tap++) {
    if (share) {
      callReader(reader, after(level), other, u, v, zeros, reference);
      mixInto(out, other, splat(share / <f32>tap));
    }
    if (tap == taps) return;
    u = madd(stretch.u, splat(1 / <f32>(taps - 1)), u);
    v = madd(stretch.v, splat(1 / <f32>(taps - 1)), v);
    callReader(reader, level, other, u, v, zeros, reference);
    mixInto(out, other, splat((1 - share) / (<f32>tap + 1 - share)));
  }
}
