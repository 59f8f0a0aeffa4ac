// Short names for the four-lane float arithmetic that the rest of the core is written in.

@inline export function splat(value: f32): v128 {
  return f32x4.splat(value);
}


@inline export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}


@inline export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}


@inline export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}


@inline export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a·b + c, rounded twice: a fused operation would differ between processors. */
@inline export function madd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

/** A NaN in `value` gives `limit`. */
@inline export function atLeast(limit: v128, value: v128): v128 {
  return f32x4.pmax(limit, value);
}


@inline export function atMost(limit: v128, value: v128): v128 {
  return f32x4.pmin(limit, value);
}


@inline export function saturate(value: v128): v128 {
  return atMost(splat(1), atLeast(splat(0), value));
}


@inline export function choose(mask: v128, whenSet: v128, whenClear: v128): v128 {
  return v128.bitselect(whenSet, whenClear, mask);
}


@inline export function mix(from: v128, to: v128, share: v128): v128 {
  return madd(sub(to, from), share, from);
}

/** The sign bit alone. Exclusive-or with it negates the lanes in which `value` is negative. */
@inline export function signOf(value: v128): v128 {
  return v128.and(value, i32x4.splat(i32.MIN_VALUE));
}


@inline export function dot3(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return madd(az, bz, madd(ay, by, mul(ax, bx)));
}

/** 1 / |(x, y, z)|, and finite for a zero vector. */
@inline export function inverseLength(x: v128, y: v128, z: v128): v128 {
  return div(splat(1), f32x4.sqrt(atLeast(splat(1e-36), dot3(x, y, z, x, y, z))));
}


@inline export function toFloat(integers: v128): v128 {
  return f32x4.convert_i32x4_s(integers);
}

/** Adding 2²³ leaves a float in 0..2²³ rounded in its low bits, far faster than `trunc_sat`. */
export const ROUNDER: f32 = 8388608;

/** Rounds floats within ±2²² to integers. */
@inline export function toInteger(value: v128): v128 {
  const rounder = splat(1.5 * ROUNDER);
  return i32x4.sub(add(value, rounder), rounder);
}

/** Negates the integer lanes in which `mask` is set. */
@inline export function negateWhere(mask: v128, value: v128): v128 {
  return i32x4.sub(v128.xor(value, mask), mask);
}


@inline export function min3(a: v128, b: v128, c: v128): v128 {
  return i32x4.min_s(i32x4.min_s(a, b), c);
}


@inline export function max3(a: v128, b: v128, c: v128): v128 {
  return i32x4.max_s(i32x4.max_s(a, b), c);
}


@inline export function splatX(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 0, 0, 0, 0);
}


@inline export function splatY(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 1, 1, 1);
}


@inline export function splatZ(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 2, 2, 2);
}


@inline export function splatW(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 3, 3, 3, 3);
}

/** The change from a quad's lower left pixel to the one on its right, and to the one above. */
@inline export function stepRight(value: v128): v128 {
  return sub(splatY(value), splatX(value));
}


@inline export function stepUp(value: v128): v128 {
  return sub(splatZ(value), splatX(value));
}

/** Of two vectors that are each x, y and z, rather than a lane for each of four. */
@inline export function dot(a: v128, b: v128): f32 {
  const product = mul(a, b);
  return f32x4.extract_lane(product, 0) + f32x4.extract_lane(product, 1) + f32x4.extract_lane(product, 2);
}


@inline export function cross(a: v128, b: v128): v128 {
  return rotateLanes(sub(mul(a, rotateLanes(b)), mul(rotateLanes(a), b)));
}


@inline function rotateLanes(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 2, 0, 3);
}


@inline export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}


@inline export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}


@inline export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}


@inline export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

// The four rows of a transposition: one component of four vectors. The compiler merges the shuffles that they share.
@inline export function allX(a: v128, b: v128, c: v128, d: v128): v128 {
  return lowHalves(zipLow(a, b), zipLow(c, d));
}


@inline export function allY(a: v128, b: v128, c: v128, d: v128): v128 {
  return highHalves(zipLow(a, b), zipLow(c, d));
}


@inline export function allZ(a: v128, b: v128, c: v128, d: v128): v128 {
  return lowHalves(zipHigh(a, b), zipHigh(c, d));
}


@inline export function allW(a: v128, b: v128, c: v128, d: v128): v128 {
  return highHalves(zipHigh(a, b), zipHigh(c, d));
}

/** One 32-bit field of a record, in all lanes. */
@inline export function splatField<T>(record: T, offset: usize): v128 {
  return v128.load32_splat(changetype<usize>(record) + offset);
}

/** The word at each lane's address. */
@inline export function gatherWords(addresses: v128): v128 {
  let words = v128.load32_zero(i32x4.extract_lane(addresses, 0));
  words = v128.load32_lane(i32x4.extract_lane(addresses, 1), words, 1);
  words = v128.load32_lane(i32x4.extract_lane(addresses, 2), words, 2);
  return v128.load32_lane(i32x4.extract_lane(addresses, 3), words, 3);
}

/** Four vectors, or one vector for each of four lanes. */
@unmanaged
export class Vec4 {
  x: v128;
  y: v128;
  z: v128;
  w: v128;


  @inline setTransposed(a: v128, b: v128, c: v128, d: v128): void {
    this.x = allX(a, b, c, d);
    this.y = allY(a, b, c, d);
    this.z = allZ(a, b, c, d);
    this.w = allW(a, b, c, d);
  }


  @inline set(x: v128, y: v128, z: v128, w: v128): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.w = w;
  }


  @inline copyLanes(lanes: v128, from: Vec4): void {
    this.x = choose(lanes, from.x, this.x);
    this.y = choose(lanes, from.y, this.y);
    this.z = choose(lanes, from.z, this.z);
    this.w = choose(lanes, from.w, this.w);
  }


  @inline setXyz(x: v128, y: v128, z: v128): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }


  @inline setScaled(x: v128, y: v128, z: v128, scale: v128): void {
    this.setXyz(mul(x, scale), mul(y, scale), mul(z, scale));
  }


  @inline scale(factor: v128): void {
    this.setScaled(this.x, this.y, this.z, factor);
  }


  @inline addScaled(other: Vec4, factor: v128): void {
    this.x = madd(other.x, factor, this.x);
    this.y = madd(other.y, factor, this.y);
    this.z = madd(other.z, factor, this.z);
  }


  @inline setCross(a: Vec4, b: Vec4): void {
    const x = sub(mul(a.y, b.z), mul(a.z, b.y)),
      y = sub(mul(a.z, b.x), mul(a.x, b.z));
    this.z = sub(mul(a.x, b.y), mul(a.y, b.x));
    this.x = x;
    this.y = y;
  }

  /** As a colour: x, y or z by number. */
  @inline channel(index: usize): v128 {
    return v128.load(changetype<usize>(this) + index * 16);
  }


  @inline setChannel(index: usize, value: v128): void {
    v128.store(changetype<usize>(this) + index * 16, value);
  }


  @inline setNormalized(x: v128, y: v128, z: v128): void {
    this.setScaled(x, y, z, inverseLength(x, y, z));
  }


  @inline dot(x: v128, y: v128, z: v128): v128 {
    return dot3(this.x, this.y, this.z, x, y, z);
  }


  @inline along(other: Vec4): v128 {
    return this.dot(other.x, other.y, other.z);
  }

  /** As the columns of a matrix: its product with one direction. */
  @inline times(direction: v128): v128 {
    return this.dot(splatX(direction), splatY(direction), splatZ(direction));
  }

  /** As the columns of a matrix: one component of its product with four directions. */
  @inline timesDirection(row: usize, x: v128, y: v128, z: v128): v128 {
    const at = changetype<usize>(this) + row * 4;
    return dot3(v128.load32_splat(at), v128.load32_splat(at, 16), v128.load32_splat(at, 32), x, y, z);
  }


  @inline timesPoint(row: usize, x: v128, y: v128, z: v128): v128 {
    return add(this.timesDirection(row, x, y, z), v128.load32_splat(changetype<usize>(this) + row * 4, 48));
  }
}

/** Up to four floats in memory, each read into all four lanes. */
@unmanaged
export class Attribute {

  @inline get x(): v128 {
    return v128.load32_splat(changetype<usize>(this));
  }


  @inline get y(): v128 {
    return v128.load32_splat(changetype<usize>(this), 4);
  }


  @inline get z(): v128 {
    return v128.load32_splat(changetype<usize>(this), 8);
  }


  @inline get w(): v128 {
    return v128.load32_splat(changetype<usize>(this), 12);
  }
}

/** The record at `index` of an array of records. */
@inline export function recordAt<T>(array: usize, index: i32): T {
  return changetype<T>(array + <usize>index * offsetof<T>());
}


@inline export function after<T>(record: T): T {
  return changetype<T>(changetype<usize>(record) + offsetof<T>());
}


@inline export function before<T>(record: T): T {
  return changetype<T>(changetype<usize>(record) - offsetof<T>());
}
