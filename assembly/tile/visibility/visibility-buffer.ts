// A visibility buffer for opaque gradients: each pixel notes the last one drawn to it, and is shaded once. Triangles
// of a few pixels fill a third of their quads' lanes, but here every lane does work.
// It lies below all deferred quads, so it takes new pixels only while there are none.
import { TILE_BYTES } from '../../layout';
import { Primitive, Quad, pixelMask } from '../../quad';
import { Gradient, gradientPixels } from '../../shading/gradients';
import { after, choose } from '../../simd';
import { reserve } from '../../workspace';

/** One more quad, always empty, ends the last run. */
const BUFFER_BYTES = TILE_BYTES + 16;

/** A `Gradient` or zero for each pixel, quad by quad. Zero can be read like any other: the lowest memory is unused. */
const visibility = reserve(BUFFER_BYTES);
/** Not in a record, because it must start as true: scratch memory starts with arbitrary bytes. */
let isDirty = true;

/** Only a new thread, or a tile that was broken off, has anything to clear. */
export function clearVisibility(): void {
  if (isDirty) memory.fill(visibility, 0, BUFFER_BYTES);
  isDirty = false;
}

/** For the caller to pass to `writeVisibility`. */
@inline export function openVisibility(): usize {
  isDirty = true;
  return visibility;
}

/** The later of two gradients has the higher address. */
@inline export function writeVisibility(at: usize, primitive: Primitive, pixels: v128): void {
  v128.store(at, i32x4.max_u(v128.load(at), v128.and(pixels, primitive.gradientInAllLanes)));
}

export function writeQuadsToVisibility(quad: Quad, end: Quad): void {
  const buffer = openVisibility();
  do writeVisibility(buffer + quad.offset, quad.primitive, pixelMask(quad.coverage));
  while ((quad = after(quad)) != end);
}


@inline export function hasVisibility(): bool {
  return isDirty;
}

/** Shades the pixels that have a gradient into `colors`, and leaves the buffer clear. */
export function shadeVisibility(colors: usize): void {
  isDirty = false;
  for (let offset: u32 = 0; offset < <u32>TILE_BYTES; offset += 16) {
    if (v128.any_true(v128.load(visibility + offset))) offset = shadeRun(colors, offset);
  }
}

/** Shades from the quad at `offset` on, and returns the offset of the first empty one. */
@inline function shadeRun(colors: usize, offset: u32): u32 {
  const buffer = visibility,
    none = i32x4.splat(0);
  do {
    const at = buffer + offset;
    const pixels = gradientPixels(
      load<Gradient>(at),
      load<Gradient>(at, 4),
      load<Gradient>(at, 8),
      load<Gradient>(at, 12),
      offset,
    );
    v128.store(colors + offset, choose(i32x4.eq(v128.load(at), none), v128.load(colors + offset), pixels));
    v128.store(at, none);
  } while (v128.any_true(v128.load(buffer + (offset += 16))));
  return offset;
}
