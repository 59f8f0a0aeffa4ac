// Walks a scene for one camera: culls its parts, batches them, and finds its lights.
import { checkChoice, checkRange, checkVector } from '../../common/check.js';
import type { Bounds, Camera, Matrix } from '../../viewing/camera.js';
import { depthRuleOf, emptyBounds, includeBox, isEmpty, isOutside } from '../graph/bounds.js';
import { SceneNode } from '../graph/node.js';
import { IDENTITY, labelOf, multiplyInto } from '../graph/transform.js';
import type { Light, Material } from '../graph/types.js';
import { countInstances, forEachInstance, walkInSteps } from '../graph/walk.js';
import { type Pose, Poser } from '../posing/pose.js';
import { type InstanceBatch, InstanceBatcher } from './instancing.js';
import { DEFAULT_MATERIAL } from './materials.js';
import type { PunctualLight } from './surface/types.js';
import type { UploadedGeometry, Uploads } from './uploads.js';

/** A part in view, or a batch of them as the instances of a new node. */
export interface RenderItem {
  node: SceneNode;
  geometry: UploadedGeometry;
  material: Material;
  pose: Pose | undefined;
  /** Around the posed part, in the coordinates that `modelView` starts from. */
  box: Bounds;
  modelView: Matrix;
  /** From the eye's plane to the middle of the part. */
  distance: number;
}

/** The eye distance of the middle of a box. */
function distanceTo({ min, max }: Bounds, modelView: Matrix): number {
  const twiceZ =
    modelView[2] * (min[0] + max[0]) + modelView[6] * (min[1] + max[1]) + modelView[10] * (min[2] + max[2]);
  return -(twiceZ / 2 + modelView[14]);
}

export class RenderListBuilder {
  /** Kept from frame to frame, since typed arrays are slow to make. */
  private readonly matrices: Matrix[] = [];
  private batcher = new InstanceBatcher();

  constructor(private readonly uploads: Uploads) {}

  /** The items are valid until the next call. Those outside the view are kept only if asked for. */
  *build(scene: SceneNode, camera: Camera, variant: string | undefined, keepsCulled: boolean) {
    const items: RenderItem[] = [];
    const culled: RenderItem[] = [];
    const lights: PunctualLight[] = [];
    const { lowest } = depthRuleOf(camera);
    const projection = Float64Array.from(camera.projection);
    const modelToClip = new Float64Array(16);
    const skinToEye = new Float64Array(16);
    const poser = new Poser();
    const batcher = (this.batcher = this.batcher.next());
    const batched: [InstanceBatch, RenderItem][] = [];

    yield* walkInSteps(scene, camera.view, (node, nodeToEye) => {
      const { parts, instances } = node;
      const light = node.light && placeLight(node.light, nodeToEye);
      if (light) lights.push(light);
      if (parts.length === 0 || (instances && countInstances(node, instances) === 0)) return;

      for (const part of parts) {
        if (!part?.geometry) throw new TypeError(`${labelOf(node)}: each part must be { geometry, material }`);
        const { variants } = part;
        const isVaried = variant !== undefined && variants && Object.hasOwn(variants, variant);
        const material = (isVaried ? variants[variant] : part.material) ?? DEFAULT_MATERIAL;
        const geometry = this.uploads.geometry(part.geometry);
        const pose = poser.poseOf(node, part.geometry);
        const box = geometry.boxIn(pose);
        const toEye = pose?.skinToWorld ? multiplyInto(skinToEye, camera.view, pose.skinToWorld) : nodeToEye;
        // The core culls instances, and a program may move vertices anywhere.
        // An empty box may be bad data, which drawing it will report.
        const hasBounds = !isEmpty(box);
        const staysInBox = !instances && !material.program;
        const isCulled =
          hasBounds && staysInBox && isOutside(box, multiplyInto(modelToClip, projection, toEye), lowest);
        if (isCulled && !keepsCulled) continue;
        const distance = hasBounds ? distanceTo(box, toEye) : 0;
        // The thickness of glass goes by the draw's own scale.
        const mayBatch = hasBounds && staysInBox && !pose && !material.transmission && !isCulled;
        if (!mayBatch && !isCulled) batcher.interrupt();
        const batch = mayBatch ? batcher.of(part.geometry, material, box) : undefined;
        const isBatched = batch?.add(toEye, distance);
        if (isBatched && batch!.size > 1) continue;

        const modelView = (this.matrices[items.length + culled.length] ??= new Float64Array(16));
        modelView.set(isBatched ? IDENTITY : toEye);
        const item = { node, geometry, material, pose, box, modelView, distance };
        (isCulled ? culled : items).push(item);
        if (isBatched) batched.push([batch!, item]);
      }
    });
    for (const [{ matrices, distances, size }, item] of batched) {
      item.node = new SceneNode({ name: item.node.name, instances: { matrices } });
      item.distance = distances / size;
    }
    return { items, culled, lights };
  }
}

/** The least and the greatest eye distance of the items' boxes. */
export function depthSpanOf(items: readonly RenderItem[], isPerspective: boolean): [number, number] {
  const bounds = emptyBounds();
  for (const { node, box, modelView } of items)
    if (!isEmpty(box)) forEachInstance(node, modelView, (matrix) => includeBox(bounds, box, matrix));
  if (isEmpty(bounds)) return [0, 1];
  const near = isPerspective ? Math.max(0, -bounds.max[2]) : -bounds.max[2];
  // A flat thing that faces the camera still needs a span.
  return [near, Math.max(-bounds.min[2], near + (Math.abs(near) || 1) / 1024)];
}

/** Like its `distance`, but the mean over any instances. */
export function meanDistanceOf({ node, box, modelView, distance }: RenderItem): number {
  if (!node.instances) return distance;
  let sum = 0;
  forEachInstance(node, modelView, (matrix) => (sum += distanceTo(box, matrix) || 0));
  return sum / countInstances(node, node.instances);
}

const TYPES = { directional: 'directional', point: 'point', spot: 'spot' } as const;

/** A light in eye coordinates; nothing if a scale of zero has left it no direction. */
function placeLight(light: Light, nodeToEye: Matrix): PunctualLight | undefined {
  const { color: tint = [1, 1, 1], intensity = 1, range, innerConeAngle = 0, outerConeAngle = Math.PI / 4 } = light;
  const type = checkChoice('light.type', light.type, TYPES);
  checkRange('light.intensity', intensity, 0, Number.MAX_VALUE);
  const color = Array.from(checkVector('light.color', tint, 3), (channel) => channel * intensity);
  const position = [nodeToEye[12], nodeToEye[13], nodeToEye[14]];
  if (type === 'point') return { type, color, position, range };

  const [x, y, z] = nodeToEye.subarray(8, 11);
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length === 0) return undefined;
  const direction = [-x / length, -y / length, -z / length];
  if (type === 'directional') return { type, color, direction };
  return { type, color, position, direction, range, innerConeAngle, outerConeAngle };
}
