// From texture coordinates to the addresses of texels: wrap, go to fixed point, address. The result is a tap.
import { BATCH_QUADS, Filter, Level, MAX_ANISOTROPY, Wrap } from '../layout';
import { ROUNDER, add, atLeast, atMost, madd, mul, saturate, splat, sub } from '../simd';
import { reserve } from '../workspace';

// A fixed coordinate counts 256ths of a texel from the centre of the border's first texel, under the exponent of `ROUNDER`.
const EDGE: f32 = ROUNDER + 128;
const FIRST_TEXEL: f32 = ROUNDER + 256;
const TEXEL_STEPS: f32 = 256;
export const ONE_STEP: f32 = 1.0 / 256;

/** The share that marks a quad's first tap. No other can have it. */
const FIRST_MARK: u32 = 0x80000000;
/** The coarser level takes half as many anisotropic taps as the finer. */
export const MAX_TAPS = BATCH_QUADS * (MAX_ANISOTROPY + MAX_ANISOTROPY / 2);

/**
 * A block of 2×2 texels for each pixel of a quad. A look-up is the running mean of one tap or more: for two levels, for two
 * slices, and along an anisotropic footprint. Weights and shares are 256ths, in the low byte of each lane.
 */
@unmanaged
export class Tap {
  /** The addresses of the left texels. A nearest filter reads only the lower one. */
  lower: v128;
  upper: v128;
  weightX: v128;
  weightY: v128;
  /** How far this tap moves the mean of those before it. */
  share: v128;

  /** From fixed coordinates. `corner` is a level's, or that of each lane's layer. */
  @inline place(kernel: Filter, corner: v128, rowBytes: v128, texelBytes: v128, x: v128, y: v128): void {
    const lower = addressesOf(corner, rowBytes, texelBytes, i32x4.shr_u(x, 8), i32x4.shr_u(y, 8));
    this.lower = lower;
    if (kernel == Filter.Nearest) return;
    this.upper = i32x4.add(lower, rowBytes);
    this.weightX = x;
    this.weightY = y;
  }

  /** Starts a quad's taps. One more mark ends the batch. */
  @inline markFirst(): void {
    store<u32>(changetype<usize>(this), FIRST_MARK, offsetof<Tap>('share'));
  }


  @inline get isFirst(): bool {
    return load<u32>(changetype<usize>(this), offsetof<Tap>('share')) == FIRST_MARK;
  }


  @inline lowerAt(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4, offsetof<Tap>('lower'));
  }


  @inline upperAt(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4, offsetof<Tap>('upper'));
  }
}

/** The current batch's taps, quad after quad. */
export const taps = changetype<Tap>(reserve((MAX_TAPS + 1) * offsetof<Tap>()));

/** A tap's weight or share. */
@inline export function lowByte(words: v128): v128 {
  return v128.and(words, i32x4.splat(255));
}

/** The same in both halves of each lane. */
@inline export function lowByteTwice(words: v128): v128 {
  // An index with its top bit set gives zero.
  return v128.swizzle(words, i16x8(-256, -256, -252, -252, -248, -248, -244, -244));
}

/** Brings a coordinate into 0..1. Where `toFixed` will clamp it, it may still be anything. */
@inline export function wrap(mode: Wrap, coordinate: v128): v128 {
  // The limit is for NaN.
  if (mode == Wrap.Repeat) return atMost(splat(1), sub(coordinate, f32x4.floor(coordinate)));
  if (mode == Wrap.Clamp) return coordinate;
  if (mode == Wrap.Seamless) return saturate(coordinate);
  return f32x4.abs(sub(coordinate, mul(f32x4.nearest(mul(coordinate, splat(0.5))), splat(2))));
}

/** The 256ths of a texel along an axis. */
@inline export function spanOf(size: v128): v128 {
  return mul(size, splat(TEXEL_STEPS));
}

/**
 * From a wrapped coordinate to a fixed one. Whatever went into `wrap`, NaN included, lands inside the level or its border,
 * and that alone keeps addresses in bounds. The border has weight only where a linear filter repeats or crosses a seam.
 */
@inline export function toFixed(filter: Filter, mode: Wrap, wrapped: v128, span: v128): v128 {
  let fixed: v128;
  if (filter == Filter.Linear) {
    fixed = madd(wrapped, span, splat(EDGE));
    if (mode == Wrap.Repeat || mode == Wrap.Seamless) return fixed;
  } else {
    fixed = madd(f32x4.floor(mul(wrapped, mul(span, splat(ONE_STEP)))), splat(TEXEL_STEPS), splat(FIRST_TEXEL));
  }
  return atMost(add(span, splat(ROUNDER)), atLeast(splat(FIRST_TEXEL), fixed));
}

/** Only the low half of a column counts: that product is cheaper, and drops the exponent of a fixed coordinate. */
@inline export function addressesOf(origin: v128, rowBytes: v128, texelBytes: v128, column: v128, row: v128): v128 {
  return i32x4.add(i32x4.add(i32x4.mul(row, rowBytes), i32x4.dot_i16x8_s(column, texelBytes)), origin);
}

/** See `Level.corner`. */
@inline export function cornerOf(level: Level): usize {
  return level.texels - ((reinterpret<i32>(ROUNDER) >> 8) + 1) * level.rowBytes - (1 << level.texelShift);
}

// The numbers of the slices on either side of a fixed coordinate. A volume has no border of slices, so they wrap around.
@inline export function nearerSlice(z: v128, depth: v128): v128 {
  const minusOne = i32x4.splat(-1);
  return i32x4.min_u(i32x4.add(nextSlice(z), minusOne), i32x4.add(depth, minusOne));
}


@inline export function fartherSlice(z: v128, depth: v128): v128 {
  return v128.and(nextSlice(z), i32x4.lt_s(nextSlice(z), depth));
}


@inline function nextSlice(z: v128): v128 {
  return i32x4.shr_u(i32x4.shl(z, 9), 17);
}

const tapEnd = reserve(4);

/** Ends the batch's taps. */
@inline export function closeTaps(end: Tap): void {
  end.markFirst();
  store<Tap>(tapEnd, end);
}


@inline export function endOfTaps(): Tap {
  return load<Tap>(tapEnd);
}

/** Whether the batch has so many taps. */
@inline export function hasTaps(count: i32): bool {
  return changetype<usize>(endOfTaps()) == changetype<usize>(taps) + count * offsetof<Tap>();
}
