// How a view's style draws each material: its uniforms, and the fixed-function state that goes with them.
import { checkChoice, checkObject } from '../../common/check.js';
import { remembered } from '../../common/memoize.js';
import type { Program } from '../../raster/types.js';
import { depthRuleOf } from '../graph/bounds.js';
import { flipsPicture } from '../graph/transform.js';
import type { Material } from '../graph/types.js';
import { alphaModeOf, isBlended, materialUniformsOf } from './materials.js';
import type { Settings } from './settings.js';
import type { MaterialUniforms, FixedFunctionState, ViewUniforms } from './surface/types.js';
import type { Uploads } from './uploads.js';

/** Shared by the parts of one material in one view. Each draw sets `modelView`, the pose and `instances`. */
export interface MaterialState {
  uniforms: MaterialUniforms;
  state: FixedFunctionState;
  /** When there is one, the uniforms only say whether it is blended. */
  program?: Program;
}

const NO_CHANNELS = [false, false, false, false];
const IS_ROUND = { square: false, round: true };

export class MaterialStates {
  /** For points, lines and triangles. */
  private readonly byCorners = [1, 2, 3].map(() => new Map<Material, MaterialState>());
  private readonly depthOnly = new Map<Material, MaterialState>();
  private readonly edges = new Map<Material, MaterialState>();

  constructor(
    private readonly settings: Settings,
    private readonly view: ViewUniforms,
    private readonly uploads: Uploads,
  ) {}

  forMaterial(material: Material, corners: number): MaterialState {
    const { shading } = this.settings;
    return remembered(this.byCorners[corners - 1], material, () => ({
      ...this.create(material, corners, shading),
      program: shading ? undefined : material.program,
    }));
  }

  /** Writes depth and no colour. */
  forDepth(material: Material): MaterialState {
    return remembered(this.depthOnly, material, () => {
      const made = this.create({ ...material, doubleSided: true }, 3, 'depth');
      made.state.colorMask = NO_CHANNELS;
      return made;
    });
  }

  forEdges(material: Material): MaterialState {
    return remembered(this.edges, material, () => {
      const { edgeColor, edgeWidth: lineWidth } = this.settings;
      const alphaMode = alphaModeOf(edgeColor ? { color: edgeColor } : material) === 'blend' ? 'blend' : 'opaque';
      const made = this.create({ color: edgeColor ?? material.color, alphaMode, lineWidth }, 2, 'unlit');
      made.uniforms.ignoresVertexColors = edgeColor !== undefined;
      return made;
    });
  }

  private create(material: Material, corners: number, shading = material.shading ?? 'physical'): MaterialState {
    const { camera, viewport, colorMask, hasEdges, edgeWidth } = this.settings;
    const { lowest, away } = depthRuleOf(camera);
    const uniforms = materialUniformsOf(checkObject('material', material), shading, this.view, this.uploads);
    const blends = isBlended(uniforms);
    const joins = corners === 2 && (material.lineWidth ?? 1) > 1;
    const hasRoundPoints = checkChoice('pointShape', material.pointShape ?? 'square', IS_ROUND);
    const state: FixedFunctionState = {
      viewport,
      colorMask,
      clipDepth: lowest === 0 ? 'zero-to-one' : 'negative-one-to-one',
      // With equality, a blended decal shows on the face that it lies in.
      depthCompare: away > 0 ? 'less-equal' : 'greater-equal',
      depthWrite: !blends,
      // Faces are offset by their slope over the width of an edge, so that they do not hide it.
      polygonOffset: hasEdges ? [away * (edgeWidth / 2 + 0.5), away * 4] : undefined,
      blend: blends ? 'alpha' : 'none',
      sorted: blends ? (joins ? 'nearest' : 'all') : undefined,
      round: joins || (corners === 1 && hasRoundPoints),
      cull: material.doubleSided ? 'none' : 'back',
      frontFace: flipsPicture(camera.projection) ? 'cw' : 'ccw',
      lineWidth: material.lineWidth,
      pointSize: material.pointSize,
      instances: undefined,
    };
    return { uniforms, state };
  }
}
