// Finds what one camera sees of a scene.
import type { SurfaceLight } from './surface/types.js';
import type { Bounds, Camera, Matrix } from '../../viewing/camera.js';
import { emptyBounds, includeBox, isEmpty } from '../graph/bounds.js';
import { depthRuleOf, isOutside } from '../graph/clip-volume.js';
import { type Crowd, Crowds } from './crowds.js';
import { placeLight } from './lights.js';
import { DEFAULT_MATERIAL } from './materials.js';
import { SceneNode } from '../graph/node.js';
import { type Pose, Poser } from '../posing/pose.js';
import { IDENTITY, labelOf, multiplyInto } from '../graph/transform.js';
import type { Material } from '../graph/types.js';
import type { UploadedGeometry, Uploads } from './uploads.js';
import { countInstances, forEachCopy, walkInSteps } from '../graph/walk.js';

/** A part in view, or a crowd of them as the instances of a node that stands for it. */
export interface Item {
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

export class Gatherer {
  /** Kept from frame to frame, since typed arrays are slow to make. */
  private readonly matrices: Matrix[] = [];
  private crowds = new Crowds();

  constructor(private readonly uploads: Uploads) {}

  /** The items are valid until the next call. Those outside the view are kept only if asked for. */
  *gather(scene: SceneNode, camera: Camera, variant: string | undefined, keepsUnseen: boolean) {
    const items: Item[] = [];
    const unseen: Item[] = [];
    const lights: SurfaceLight[] = [];
    const { lowest } = depthRuleOf(camera);
    const projection = Float64Array.from(camera.projection);
    const modelToClip = new Float64Array(16);
    const skinToEye = new Float64Array(16);
    const poser = new Poser();
    const crowds = (this.crowds = this.crowds.next());
    const gathered: [Crowd, Item][] = [];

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
        const hasRoom = !isEmpty(box);
        const staysInBox = !instances && !material.program;
        const isUnseen = hasRoom && staysInBox && isOutside(box, multiplyInto(modelToClip, projection, toEye), lowest);
        if (isUnseen && !keepsUnseen) continue;
        const distance = hasRoom ? distanceTo(box, toEye) : 0;
        // The thickness of glass goes by the draw's own scale.
        const mayJoin = hasRoom && staysInBox && !pose && !material.transmission && !isUnseen;
        if (!mayJoin && !isUnseen) crowds.interrupt();
        const crowd = mayJoin ? crowds.of(part.geometry, material, box) : undefined;
        const hasJoined = crowd?.admit(toEye, distance);
        if (hasJoined && crowd!.size > 1) continue;

        const modelView = (this.matrices[items.length + unseen.length] ??= new Float64Array(16));
        modelView.set(hasJoined ? IDENTITY : toEye);
        const item = { node, geometry, material, pose, box, modelView, distance };
        (isUnseen ? unseen : items).push(item);
        if (hasJoined) gathered.push([crowd!, item]);
      }
    });
    for (const [{ matrices, distances, size }, item] of gathered) {
      item.node = new SceneNode({ name: item.node.name, instances: { matrices } });
      item.distance = distances / size;
    }
    return { items, unseen, lights };
  }
}

/** The least and the greatest eye distance of the items' boxes. */
export function depthSpanOf(items: readonly Item[], isPerspective: boolean): [number, number] {
  const bounds = emptyBounds();
  for (const { node, box, modelView } of items)
    if (!isEmpty(box)) forEachCopy(node, modelView, (matrix) => includeBox(bounds, box, matrix));
  if (isEmpty(bounds)) return [0, 1];
  const near = isPerspective ? Math.max(0, -bounds.max[2]) : -bounds.max[2];
  // A flat thing that faces the camera still needs a span.
  return [near, Math.max(-bounds.min[2], near + (Math.abs(near) || 1) / 1024)];
}

/** Like its `distance`, but the mean over any instances. */
export function meanDistanceOf({ node, box, modelView, distance }: Item): number {
  if (!node.instances) return distance;
  let sum = 0;
  forEachCopy(node, modelView, (matrix) => (sum += distanceTo(box, matrix) || 0));
  return sum / countInstances(node, node.instances);
}
