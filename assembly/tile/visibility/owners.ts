// A visibility buffer for opaque gradients: each pixel notes the last one drawn to it, and is painted once. Triangles
// of a few pixels fill a third of their quads' lanes, but here every lane does work.
// It lies below all pending quads, so it takes new pixels only while there are none.
import { TILE_BYTES } from '../../layout';
import { Gradient, gradientPixels } from '../../shading/gradients';
import { after, choose } from '../../simd';
import { reserve } from '../../workspace';
import { Primitive, Quad, pixelMask } from '../../quad';

/** One more quad, which nothing owns, ends the last stretch. */
const OWNER_BYTES = TILE_BYTES + 16;

/** A `Gradient` or zero for each pixel, quad by quad. Zero can be read like any other: the lowest memory is unused. */
const owners = reserve(OWNER_BYTES);
let anyOwned = true;

/** Only a new thread, or a tile that was broken off, has any to forget. */
export function forgetOwners(): void {
  if (anyOwned) memory.fill(owners, 0, OWNER_BYTES);
  anyOwned = false;
}

/** For the caller to pass to `claim`. */
@inline export function openOwners(): usize {
  anyOwned = true;
  return owners;
}

/** The later of two gradients has the higher address. */
@inline export function claim(quadOwners: usize, primitive: Primitive, pixels: v128): void {
  v128.store(quadOwners, i32x4.max_u(v128.load(quadOwners), v128.and(pixels, primitive.gradientInAllLanes)));
}

export function claimQuads(quad: Quad, end: Quad): void {
  const buffer = openOwners();
  do claim(buffer + quad.offset, quad.primitive, pixelMask(quad.coverage));
  while ((quad = after(quad)) != end);
}


@inline export function hasOwners(): bool {
  return anyOwned;
}

/** Paints the pixels that have an owner into `colors`, and leaves none with one. */
export function paintOwned(colors: usize): void {
  anyOwned = false;
  for (let offset: u32 = 0; offset < <u32>TILE_BYTES; offset += 16) {
    if (v128.any_true(v128.load(owners + offset))) offset = paintStretch(colors, offset);
  }
}

/** Paints from the quad at `offset` on, and returns the offset of the first without an owner. */
@inline function paintStretch(colors: usize, offset: u32): u32 {
  const buffer = owners,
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
