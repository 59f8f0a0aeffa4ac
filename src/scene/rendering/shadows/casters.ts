// What casts shadows, and how it is drawn into a map.
import type { Steps } from '../../../common/pace.js';
import type { MeshHandle } from '../../../raster/mesh.js';
import type { Mesh } from '../../../raster/types.js';
import type { Bounds } from '../../../viewing/camera.js';
import { multiply } from '../../../viewing/vectors.js';
import { emptyBounds, includeBox, isEmpty } from '../../graph/bounds.js';
import { IDENTITY } from '../../graph/transform.js';
import { countInstances, forEachInstance } from '../../graph/walk.js';
import type { RenderItem } from '../render-list.js';
import { WHITE, alphaModeOf, materialUniformsOf } from '../materials.js';
import type { Settings } from '../settings.js';
import type { DrawCall } from '../draw-call.js';
import type { ViewUniforms } from '../surface/types.js';
import type { Uploads } from '../uploads.js';

const STATE = { colorMask: [false, false, false, false] };
/** Clear glass still blocks this share of the light. */
const GLASS_OPACITY = 0.45;
/** A part is a floor if it lies lowest, and is this flat. */
const FLOOR_SLOPE = 1e-4;

export interface Caster extends DrawCall {
  /** In the world. */
  box: Bounds;
  /** Stochastic transparency: it casts where its alpha reaches a threshold that differs from map to map. */
  isTranslucent: boolean;
}

function casterOf(item: RenderItem, mesh: Mesh, box: Bounds, view: ViewUniforms, uploads: Uploads): Caster {
  const { material, node } = item;
  const { color = WHITE, colorMap, alphaCutoff, transmission = 0, program } = material;
  const alphaMode = alphaModeOf(material);
  const hasAlpha = alphaMode !== 'opaque';
  const isTranslucent = alphaMode === 'blend' || (!hasAlpha && transmission > 0);
  const alpha = (hasAlpha ? color[3] : 1) * (isTranslucent ? 1 - transmission * (1 - GLASS_OPACITY) : 1);
  const uniforms = materialUniformsOf(
    {
      color: [0, 0, 0, alpha],
      colorMap: hasAlpha ? colorMap : undefined,
      alphaMode: hasAlpha || isTranslucent ? 'mask' : 'opaque',
      alphaCutoff,
    },
    'unlit',
    view,
    uploads,
  );
  uniforms.ignoresVertexColors = !hasAlpha;
  const instances = node.instances && !hasAlpha && !program ? { matrices: node.instances.matrices } : node.instances;
  return { item, mesh, materialState: { uniforms, state: { ...STATE }, program }, instances, box, isTranslucent };
}

export function boxAroundAll(casters: readonly { box: Bounds }[]): Bounds {
  return casters.reduce((bounds, { box }) => includeBox(bounds, box, IDENTITY), emptyBounds());
}

/** A floor has nothing under it to shade, and a wide one would make every map coarse: it is left out. */
export function* findCasters(
  items: readonly RenderItem[],
  { faces, edgeAngle }: Settings,
  toWorld: ArrayLike<number>,
  view: ViewUniforms,
  uploads: Uploads,
): Steps<Caster[]> {
  const casters: Caster[] = [];
  for (const item of items) {
    yield;
    const { geometry, material, node } = item;
    if (material.castsShadow === false || isEmpty(item.box)) continue;
    const box = emptyBounds();
    forEachInstance(node, multiply(toWorld, item.modelView), (matrix) => includeBox(box, item.box, matrix));
    if (![...box.min, ...box.max].every(Number.isFinite)) continue;
    const mesh = faces === 'none' && geometry.hasTriangles ? yield* geometry.edges(edgeAngle) : geometry.mesh();
    casters.push(casterOf(item, mesh, box, view, uploads));
  }
  const bottom = boxAroundAll(casters).min[1];
  return casters.filter(({ box: { min, max } }) => max[1] - bottom > FLOOR_SLOPE * (max[0] - min[0] + max[2] - min[2]));
}

/** In primitives. A draw takes about as long as a thousand. */
export function costOf({ item: { node }, mesh }: Caster): number {
  return (
    1000 + (mesh as MeshHandle).resource.primitiveCount * (node.instances ? countInstances(node, node.instances) : 1)
  );
}
