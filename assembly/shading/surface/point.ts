import { FRAGMENT_BYTES, FRAGMENT_VARYINGS, MAX_SURFACE_VARYINGS } from '../../layout';
import { Vec4 } from '../../simd';
import { Texel } from '../../texture/batch';
import { Fragment, fragments } from '../fragments';

/** What the steps of surface shading know about one quad. It lies in the quad's fragment, after the varyings. */
@unmanaged
export class SurfacePoint {
  /** Linear rgba. */
  @inline get color(): Vec4 {
    return this.vector(0);
  }
  /** Unit vectors in eye space, and their product in the view's fourth place. */
  @inline get normal(): Vec4 {
    return this.vector(1);
  }


  @inline get view(): Vec4 {
    return this.vector(2);
  }
  /** The light that leaves towards the eye. */
  @inline get radiance(): Vec4 {
    return this.vector(3);
  }


  @inline get finish(): Finish {
    return changetype<Finish>(this.vector(4));
  }


  @inline get uv(): Vec4 {
    return this.vector(5);
  }


  @inline get texel(): Texel {
    return changetype<Texel>(changetype<usize>(this.uv) + 32);
  }

  // From here to `layer`, only a surface with lobes has them.
  /** What a non-metal mirrors head on, and in w at a grazing angle; and what a metal mirrors head on. */
  @inline get gloss(): Vec4 {
    return this.vector(6);
  }


  @inline get metal(): Vec4 {
    return this.vector(7);
  }
  /** The light that the layers so far send towards the eye. */
  @inline get reflected(): Vec4 {
    return this.vector(8);
  }
  /** The way that highlights stretch, and in w how much. */
  @inline get grain(): Vec4 {
    return this.vector(9);
  }
  /** The colour of the matt light that leaves on the other side, and in w its share. */
  @inline get leak(): Vec4 {
    return this.vector(10);
  }


  @inline get coatNormal(): Vec4 {
    return this.vector(11);
  }
  /** What lets light through as glass does: its share in x, its thickness in y; then the opacity that comes of it. */
  @inline get glass(): Vec4 {
    return this.vector(12);
  }
  /** For the lobe in hand: its factors, and the way to a light with that light's strength in w. */
  @inline get layer(): Vec4 {
    return this.vector(13);
  }


  @inline get toLight(): Vec4 {
    return this.vector(14);
  }
  /** Room for any step's working. */
  @inline get spare(): Vec4 {
    return this.vector(15);
  }
  /** With shadows: the normal of the triangle's seen side; then a channel for each lamp, the share of it that arrives. */
  @inline get facet(): Vec4 {
    return this.vector(16);
  }


  @inline get unshadowed(): Vec4 {
    return this.vector(17);
  }
  /** Its colour, and its roughness in w. */
  @inline get sheen(): Vec4 {
    return this.vector(18);
  }
  /** Its strength, its roughness, and the share of the surroundings that it mirrors. */
  @inline get coat(): Vec4 {
    return this.vector(19);
  }


  @inline get fragment(): Fragment {
    return changetype<Fragment>(changetype<usize>(this) - POINT_OFFSET);
  }


  @inline get next(): SurfacePoint {
    return changetype<SurfacePoint>(changetype<usize>(this) + FRAGMENT_BYTES);
  }


  @inline varyings(slot: i32): Vec4 {
    return this.fragment.varyings(slot);
  }


  @inline private vector(index: usize): Vec4 {
    return changetype<Vec4>(changetype<usize>(this) + index * offsetof<Vec4>());
  }
}


@unmanaged
export class Finish {
  metallic: v128;
  roughness: v128;
  occlusion: v128;
  /** What the surface's curvature has added to its roughness. */
  curvature: v128;
}

const POINT_OFFSET: usize = FRAGMENT_VARYINGS + MAX_SURFACE_VARYINGS * 16;


@inline export function pointAt(index: i32): SurfacePoint {
  return changetype<SurfacePoint>(changetype<usize>(fragments) + POINT_OFFSET + index * FRAGMENT_BYTES);
}
