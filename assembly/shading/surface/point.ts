import { FRAGMENT_BYTES, FRAGMENT_OUTPUTS, FRAGMENT_VARYINGS, MAX_MATERIAL_VARYINGS } from '../../layout';
import { Vec4 } from '../../simd';
import { Texel } from '../../texture/batch';
import { Fragment, fragments } from '../fragments';

/** What a material's steps know about one quad. It lies in the quad's fragment, after the varyings. Directions are in eye space. */
@unmanaged
export class ShadingPoint {
  /** Linear rgba. */
  @inline get color(): Vec4 {
    return this.vector(0);
  }

  /** A unit vector, and in w `nDotV`. */
  @inline get normal(): Vec4 {
    return this.vector(1);
  }

  /** The unit vector to the eye. */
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

  /** A map's coordinates, and then what a map of colours reads. */
  @inline get uv(): Vec4 {
    return this.vector(5);
  }

  /** The environment's light on a diffuse lobe. */
  @inline get irradiance(): Vec4 {
    return this.vector(6);
  }

  /** The environment's light in a specular lobe. */
  @inline get reflection(): Vec4 {
    return this.vector(7);
  }


  @inline get emission(): Vec4 {
    return this.vector(8);
  }

  /** The unit vector to the current lamp, and in w its strength. */
  @inline get toLight(): Vec4 {
    return this.vector(9);
  }

  /** Scratch space for any step. */
  @inline get spare(): Vec4 {
    return this.vector(10);
  }

  /** With shadows: the normal of the triangle's seen side. */
  @inline get facet(): Vec4 {
    return this.vector(11);
  }

  /** With shadows: for each lamp, the share of its light that arrives. It takes two places. */
  @inline get unshadowed(): Vec4 {
    return this.vector(12);
  }

  /** With F90 in w. From here on, only a material with lobes has them. */
  @inline get dielectricF0(): Vec4 {
    return this.vector(14);
  }


  @inline get metalF0(): Vec4 {
    return this.vector(15);
  }

  /** The way that highlights stretch, and in w how much. */
  @inline get anisotropy(): Vec4 {
    return this.vector(16);
  }

  /** The colour, and in w the factor. */
  @inline get diffuseTransmission(): Vec4 {
    return this.vector(17);
  }

  /** The factor, the thickness, and the resulting opacity. */
  @inline get transmission(): Vec4 {
    return this.vector(18);
  }

  /** Its colour, and in w its roughness. */
  @inline get sheen(): Vec4 {
    return this.vector(19);
  }

  /** Its strength and its roughness. */
  @inline get clearcoat(): Vec4 {
    return this.vector(20);
  }

  /** Like `normal`. */
  @inline get clearcoatNormal(): Vec4 {
    return this.vector(21);
  }

  /** More scratch space, for the current lobe. */
  @inline get layer(): Vec4 {
    return this.vector(22);
  }

  /** A look-up in a shadow map. Those of one point may take the places of all. */
  @inline get shadowRequest(): Vec4 {
    return this.vector(23);
  }


  @inline get nDotV(): v128 {
    return this.normal.w;
  }

  /** What a map of numbers reads. It leaves the coordinates in `uv` as they are. */
  @inline get texel(): Texel {
    return changetype<Texel>(changetype<usize>(this.uv) + offsetof<Vec4>('z'));
  }


  @inline get fragment(): Fragment {
    return changetype<Fragment>(changetype<usize>(this) - POINT_OFFSET);
  }


  @inline get next(): ShadingPoint {
    return changetype<ShadingPoint>(changetype<usize>(this) + FRAGMENT_BYTES);
  }


  @inline varyings(slot: i32): Vec4 {
    return this.fragment.varyings(slot);
  }


  @inline private vector(index: usize): Vec4 {
    assert(POINT_OFFSET + (index + 1) * offsetof<Vec4>() <= <usize>FRAGMENT_OUTPUTS);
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

const POINT_OFFSET: usize = FRAGMENT_VARYINGS + MAX_MATERIAL_VARYINGS * 16;


@inline export function pointAt(index: i32): ShadingPoint {
  return changetype<ShadingPoint>(changetype<usize>(fragments) + POINT_OFFSET + index * FRAGMENT_BYTES);
}
