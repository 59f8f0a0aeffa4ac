// Works out how a node's skin and morph weights deform its parts.
import { checkArray, checkObject, checkVector } from '../../common/check.js';
import type { MeshData } from '../../raster/types.js';
import type { Matrix } from '../../viewing/camera.js';
import { type SceneNode, checkNode } from '../graph/node.js';
import { IDENTITY, isMirroring, labelOf, multiplyInto, writeLocalMatrix } from '../graph/transform.js';
import type { Skin } from '../graph/types.js';

export interface Pose {
  /** 16 numbers for each joint: the bind pose to the coordinates of `skinToWorld`. */
  jointMatrices?: Float64Array;
  /** With joints, it takes the place of the node's world matrix. */
  skinToWorld?: Matrix;
  morphWeights?: ArrayLike<number>;
}

/** Caches the joints' world matrices, so it is valid for one pose only. */
export class Poser {
  private readonly worlds = new Map<SceneNode, Matrix>();
  private readonly skins = new Map<Skin, Pose>();
  private readonly instancedSkins = new Map<Skin, Pose>();

  /** Nothing when the part keeps its shape. */
  poseOf(node: SceneNode, geometry: MeshData): Pose | undefined {
    const { skin, morphWeights } = node;
    const skinned = skin && geometry.joints && geometry.weights ? this.skinPose(node, skin) : undefined;
    if (!geometry.morphTargets?.length) return skinned;
    checkVector(`${labelOf(node)}: morphWeights`, morphWeights, morphWeights?.length);
    return morphWeights.some((weight) => weight !== 0) ? { ...skinned, morphWeights } : skinned;
  }

  private skinPose(node: SceneNode, skin: Skin): Pose {
    const known = node.instances ? this.instancedSkins : this.skins;
    let pose = known.get(skin);
    if (!pose) {
      const jointMatrices = this.jointsToWorld(`${labelOf(node)}: skin`, skin);
      // Instances act on the posed shape in world coordinates, so nothing may be moved past them.
      known.set(skin, (pose = { jointMatrices, skinToWorld: node.instances ? IDENTITY : factorOut(jointMatrices) }));
    }
    return pose;
  }

  private jointsToWorld(name: string, skin: Skin): Float64Array {
    const { joints, inverseBindMatrices } = checkObject(name, skin);
    if (checkArray(`${name}.joints`, joints).length === 0) throw new RangeError(`${name}.joints must not be empty`);
    const matrices = new Float64Array(joints.length * 16);
    if (inverseBindMatrices) {
      // As in glTF, there may be more matrices than joints.
      const length = Math.max(matrices.length, inverseBindMatrices.length);
      checkVector(`${name}.inverseBindMatrices`, inverseBindMatrices, length);
    }
    const product = new Float64Array(16);
    joints.forEach((joint, i) => {
      const world = this.worldOf(checkNode(`${name}.joints[${i}]`, joint));
      matrices.set(inverseBindMatrices ? multiplyInto(product, world, inverseBindMatrices, i * 16) : world, i * 16);
    });
    return matrices;
  }

  private worldOf(joint: SceneNode): Matrix {
    const unknown: SceneNode[] = [];
    let above: SceneNode | undefined = joint;
    for (; above && !this.worlds.has(above); above = above.parent) unknown.push(above);
    let world = (above && this.worlds.get(above)) ?? IDENTITY;
    for (const node of unknown.reverse()) {
      const local = writeLocalMatrix(new Float64Array(16), node);
      this.worlds.set(node, (world = multiplyInto(local, world, local)));
    }
    return world;
  }
}

/**
 * Takes out of the joints, and returns, what the core must find in the model's matrix: their offset from the origin,
 * since it blends them in single precision, and any mirroring, since that turns the winding.
 */
function factorOut(joints: Float64Array): Matrix {
  const [x, y, z] = joints.subarray(12, 15);
  let votes = 0;
  for (let at = 0; at < joints.length; at += 16) votes += isMirroring(joints.subarray(at, at + 16)) ? -1 : 1;
  const side = votes < 0 ? -1 : 1;
  for (let at = 0; at < joints.length; at += 16) {
    joints[at + 12] -= x;
    joints[at + 13] -= y;
    joints[at + 14] -= z;
    for (let column = 0; column < 16; column += 4) joints[at + column] *= side;
  }
  return Float64Array.of(side, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1);
}
