import { FRAGMENT_BYTES, FRAGMENT_VARYINGS, MAX_SURFACE_VARYINGS } from '../../layout';
import { Vec4 } from '../../simd';
import { Texel } from '../../texture/filter';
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
}

const POINT_OFFSET: usize = FRAGMENT_VARYINGS + MAX_SURFACE_VARYINGS * 16;


@inline export function pointAt(index: i32): SurfacePoint {
  return changetype<SurfacePoint>(changetype<usize>(fragments) + POINT_OFFSET + index * FRAGMENT_BYTES);
}
