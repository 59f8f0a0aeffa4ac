// How a view's style draws each material: a surface and the fixed-function state that goes with it.
import { checkChoice, checkObject } from '../../common/check.js';
import type { Surface, SurfaceState, SurfaceView } from './surface/types.js';
import type { Program } from '../../raster/types.js';
import { depthRuleOf } from '../graph/clip-volume.js';
import { WHITE, alphaModeOf, isBlended, surfaceOf } from './materials.js';
import type { Settings } from './settings.js';
import { flipsPicture } from '../graph/transform.js';
import type { Material } from '../graph/types.js';
import type { Uploads } from './uploads.js';

/** Shared by the parts of one material in one view. Each draw sets `modelView`, the pose and `instances`. */
export interface Brush {
  surface: Surface;
  state: SurfaceState;
  /** When there is one, the surface only says whether it is blended. */
  program?: Program;
}

const NO_CHANNELS = [false, false, false, false];
const IS_ROUND = { square: false, round: true };

export class Brushes {
  /** For points, lines and triangles. */
  private readonly own = [1, 2, 3].map(() => new Map<Material, Brush>());
  private readonly depthOnly = new Map<Material, Brush>();
  private readonly edges = new Map<Material, Brush>();

  constructor(
    private readonly settings: Settings,
    private readonly view: SurfaceView,
    private readonly uploads: Uploads,
  ) {}

  forMaterial(material: Material, corners: number): Brush {
    const { shading } = this.settings;
    const own = this.own[corners - 1];
    return (
      own.get(material) ??
      keep(own, material, {
        ...this.create(material, corners, shading),
        program: shading ? undefined : material.program,
      })
    );
  }

  /** Hides what is behind, and shows nothing. */
  forDepth(material: Material): Brush {
    let brush = this.depthOnly.get(material);
    if (!brush) {
      brush = keep(this.depthOnly, material, this.create({ ...material, doubleSided: true }, 3, 'depth'));
      brush.state.colorMask = NO_CHANNELS;
    }
    return brush;
  }

  forEdges(material: Material): Brush {
    let brush = this.edges.get(material);
    if (!brush) {
      const { edgeColor, edgeWidth: lineWidth } = this.settings;
      const line: Material = edgeColor
        ? { color: edgeColor, lineWidth }
        : {
            color: material.color ?? WHITE,
            alphaMode: alphaModeOf(material) === 'blend' ? 'blend' : 'opaque',
            lineWidth,
          };
      brush = keep(this.edges, material, this.create(line, 2, 'unlit'));
      brush.surface.ignoresVertexColors = edgeColor !== undefined;
    }
    return brush;
  }

  private create(material: Material, corners: number, shading = material.shading ?? 'physical'): Brush {
    const { camera, viewport, colorMask, hasEdges, edgeWidth } = this.settings;
    const { lowest, away } = depthRuleOf(camera);
    const surface = surfaceOf(checkObject('material', material), shading, this.view, this.uploads);
    const blends = isBlended(surface);
    const joins = corners === 2 && (material.lineWidth ?? 1) > 1;
    const hasRoundPoints = checkChoice('pointShape', material.pointShape ?? 'square', IS_ROUND);
    const state: SurfaceState = {
      viewport,
      colorMask,
      clipDepth: lowest === 0 ? 'zero-to-one' : 'negative-one-to-one',
      // With equality, a blended decal shows on the face that it lies in.
      depthCompare: away > 0 ? 'less-equal' : 'greater-equal',
      depthWrite: !blends,
      // Faces step back by as much as they can slope under the width of an edge.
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
    return { surface, state };
  }
}

function keep(brushes: Map<Material, Brush>, material: Material, brush: Brush): Brush {
  brushes.set(material, brush);
  return brush;
}
