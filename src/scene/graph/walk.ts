import { checkArray, checkObject } from '../../common/check.js';
import { type Steps, atOnce } from '../../common/pace.js';
import type { Matrix } from '../../viewing/camera.js';
import { SceneNode } from './node.js';
import { labelOf, multiplyInto, writeLocalMatrix } from './transform.js';
import type { Instances } from './types.js';

const PARTS_IN_A_STEP = 1024;

type Visitor = (node: SceneNode, matrix: Matrix) => void;

/**
 * Visits the visible nodes, parents first, with `base` × the node's world matrix. That matrix is overwritten after
 * the visit.
 */
export function walkVisible(root: SceneNode, base: ArrayLike<number>, visit: Visitor): void {
  atOnce(walkInSteps(root, base, visit));
}

export function* walkInSteps(root: SceneNode, base: ArrayLike<number>, visit: Visitor): Steps {
  const matrices: Matrix[] = [
    root.parent ? multiplyInto(new Float64Array(16), base, root.parent.worldMatrix()) : Float64Array.from(base),
  ];
  // A stack of our own, since a file may nest nodes deeper than calls can go.
  const waiting = [root];
  const levels = [1];
  let work = 0;
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if ((work += 1 + node.parts.length) > PARTS_IN_A_STEP) {
      work = 0;
      yield;
    }
    const level = levels.pop() as number;
    if (!node.visible) continue;
    const matrix = (matrices[level] ??= new Float64Array(16));
    visit(node, multiplyInto(matrix, matrices[level - 1], writeLocalMatrix(matrix, node)));
    const children = SceneNode.childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) {
      waiting.push(children[i]);
      levels.push(level + 1);
    }
  }
}

export function countInstances(node: SceneNode, instances: Instances): number {
  const name = `${labelOf(node)}: instances`;
  const { length } = checkArray(`${name}.matrices`, checkObject(name, instances).matrices);
  if (length % 16 !== 0) throw new RangeError(`${name}.matrices must have 16 values for each instance, not ${length}`);
  if (instances.colors) checkArray(`${name}.colors`, instances.colors, length / 4);
  return length / 16;
}

/** Visits each of a node's instances, or the node itself if it has none. The matrix is reused. */
export function forEachInstance(
  node: SceneNode,
  matrix: Matrix,
  visit: (matrix: Matrix, instance?: number) => void,
): void {
  const { instances } = node;
  if (!instances) return visit(matrix);
  const count = countInstances(node, instances);
  const placed = new Float64Array(16);
  for (let i = 0; i < count; i++) visit(multiplyInto(placed, matrix, instances.matrices, i * 16), i);
}
