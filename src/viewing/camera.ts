/** Column-major, in double precision. */
export type Matrix = Float64Array;

/**
 * What a projection does with depth: near to far becomes −1..1 (OpenGL), 0..1 (Direct3D), or 1..0, which spreads a
 * float buffer's precision evenly.
 */
export type DepthConvention = 'negative-one-to-one' | 'zero-to-one' | 'reversed';

/** A camera is plain data; functions make new ones. */
export interface Camera {
  /** World to eye coordinates: rotation and translation only. The eye looks down −z. */
  view: ArrayLike<number>;
  /** Eye to clip coordinates. Shears, for oblique and off-axis views, belong here. */
  projection: ArrayLike<number>;
  /** Default `'negative-one-to-one'`. */
  depth?: DepthConvention;
}

/** An axis-aligned box. It is empty when any `min` exceeds its `max`. */
export interface Bounds {
  min: [number, number, number];
  max: [number, number, number];
}
