// The first step of every reader: from each quad's coordinates to its texels' addresses, in place.
import { keepTouched } from '../cache';
import { Filter, Level } from '../layout';
import { Vec4, splat } from '../simd';
import { addressesFrom, fold, toFixed, toWhole, wholeAddressesFrom, wholeCornerOf } from './address';
import { ofQuad } from './steps';

/** What takes the place of a quad's coordinates. */
@unmanaged
export class Spot {
  /** Fixed coordinates, for the weights. */
  x: v128;
  y: v128;
  /** Of each lane's texel, or of the lower left of its four. */
  addresses: v128;
  /** Of a comparison. */
  reference: v128;


  @inline address(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4, offsetof<Spot>('addresses'));
  }

  /** The word at each lane's address. */
  @inline get words(): v128 {
    const front = v128.load32_lane(this.address(1), v128.load32_zero(this.address(0)), 1);
    return v128.load32_lane(this.address(3), v128.load32_lane(this.address(2), front, 2), 3);
  }
}


@inline function findSpots(kind: Filter, level: Level, quad: Vec4, count: i32): void {
  // Read once: the engine would not move loads out of the loop.
  const isNearest = kind == Filter.Nearest,
    folds = <u32>level.folds,
    isLayered = level.isLayered;
  const spanX = splat(isNearest ? level.width : level.spanX),
    spanY = splat(isNearest ? level.height : level.spanY),
    lowX = splat(level.lowX),
    lowY = splat(level.lowY),
    highX = splat(isNearest ? level.width - 1 : level.highX),
    highY = splat(isNearest ? level.height - 1 : level.highY);
  const rowBytes = i32x4.splat(level.rowBytes),
    texelShift = level.texelShift,
    corner = i32x4.splat(isNearest ? wholeCornerOf(level) : level.corner);
  do {
    let u = quad.x,
      v = quad.y;
    if (folds) {
      u = fold(folds & 255, u);
      v = fold(folds >> 8, v);
    }
    const x = isNearest ? toWhole(u, spanX, highX) : toFixed(u, spanX, lowX, highX),
      y = isNearest ? toWhole(v, spanY, highY) : toFixed(v, spanY, lowY, highY);
    let at = isNearest
      ? wholeAddressesFrom(corner, rowBytes, x, y, texelShift)
      : addressesFrom(corner, rowBytes, x, y, texelShift);
    if (isLayered) at = i32x4.add(at, quad.z);
    const spot = changetype<Spot>(quad);
    if (!isNearest) {
      spot.x = x;
      spot.y = y;
    }
    spot.addresses = at;
    quad = ofQuad(quad, 1);
  } while (--count);
}

export function findNearestSpots(level: Level, first: Vec4, count: i32): void {
  findSpots(Filter.Nearest, level, first, count);
}

export function findLinearSpots(level: Level, first: Vec4, count: i32): void {
  findSpots(Filter.Linear, level, first, count);
}

/** Two texels of a quad reach most of its lines. */
export function prefetchSpots(level: Level, spot: Spot, count: i32): void {
  const rowBytes = level.rowBytes;
  let sum = 0;
  do {
    sum += load<i32>(spot.address(0)) + load<i32>(spot.address(3) + rowBytes);
    spot = ofQuad(spot, 1);
  } while (--count);
  keepTouched(sum);
}
