// The loops of a textured draw that reads the mesh's own attributes.
import { Draw } from '../layout';
import { Quad, endOfRun } from '../quad';
import { packModestPixels } from '../rgba8';
import { Attribute, Vec4, after, atLeast, atMost, madd, mul, splat, splatX, splatY, splatZ, sub } from '../simd';
import { TEXEL_ONE, Texel } from '../texture/batch';
import { Fragment, fragments, weighRun } from './fragments';

/** Brighter than this, a vertex colour could overflow 16 bits. */
const BRIGHTEST: f32 = 64;

/**
 * A quad's texture coordinates, then its texel, and then its pixels share one place. With the weights, that is a
 * single cache line, so a batch leaves most of the cache to the texture and the tile.
 */
@inline export function requestOf(fragment: Fragment): Vec4 {
  return changetype<Vec4>(changetype<usize>(fragment) + offsetof<Fragment>('pixels'));
}

/** Also leaves the weights, for the colours. What belongs to a primitive is read once for all of its quads. */
export function interpolateUvs(uvs: usize, quad: Quad, end: Quad): void {
  let fragment = fragments;
  do {
    const primitive = quad.primitive,
      next = endOfRun(quad, end),
      last = weighRun(quad, next, fragment);
    const a = changetype<Attribute>(uvs + primitive.vertexId(0) * 8),
      b = changetype<Attribute>(uvs + primitive.vertexId(1) * 8),
      c = changetype<Attribute>(uvs + primitive.vertexId(2) * 8);
    const u = a.x,
      toU1 = sub(b.x, u),
      toU2 = sub(c.x, u),
      v = a.y,
      toV1 = sub(b.y, v),
      toV2 = sub(c.y, v);
    do {
      const weight1 = fragment.weight1,
        weight2 = fragment.weight2;
      requestOf(fragment).x = madd(toU2, weight2, madd(toU1, weight1, u));
      requestOf(fragment).y = madd(toV2, weight2, madd(toV1, weight1, v));
    } while ((fragment = fragment.next) != last);
    quad = next;
  } while (quad != end);
}


@inline function cornerColor(draw: Draw, vertex: usize): v128 {
  const color = mul(v128.load(draw.mesh.colors + vertex * 16), draw.color);
  return mul(atMost(splat(BRIGHTEST), atLeast(splat(-BRIGHTEST), color)), splat(255 / TEXEL_ONE));
}

/** Texels times opaque colours, for pixels whose centres are inside their primitive. */
export function tintTexels(draw: Draw, quad: Quad, end: Quad): void {
  let fragment = fragments;
  do {
    const primitive = quad.primitive,
      last = endOfRun(quad, end),
      at0 = cornerColor(draw, primitive.vertexId(0)),
      to1 = sub(cornerColor(draw, primitive.vertexId(1)), at0),
      to2 = sub(cornerColor(draw, primitive.vertexId(2)), at0);
    do {
      const weight1 = fragment.weight1,
        weight2 = fragment.weight2,
        texel = changetype<Texel>(requestOf(fragment));
      fragment.pixels = packModestPixels(
        mul(madd(splatX(to2), weight2, madd(splatX(to1), weight1, splatX(at0))), texel.red),
        mul(madd(splatY(to2), weight2, madd(splatY(to1), weight1, splatY(at0))), texel.green),
        mul(madd(splatZ(to2), weight2, madd(splatZ(to1), weight1, splatZ(at0))), texel.blue),
        texel.greenAlpha,
      );
      fragment = fragment.next;
    } while ((quad = after(quad)) != last);
  } while (quad != end);
}
