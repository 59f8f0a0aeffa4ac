import { checkChoice } from '../../common/check.js';
import { checkPositive } from '../../viewing/checks.js';
import { type Camera, type DepthConvention, ortho, perspective } from '../../viewing/index.js';
import { axesFacing, viewFrom } from '../../viewing/look-at.js';
import { type Vector3, magnitude, normalize } from '../../viewing/vectors.js';
import { type SceneNode, checkNode } from './node.js';
import { labelOf } from './transform.js';

/**
 * The camera of a node with a `lens`, where the node is now; any scale is ignored. `aspect` is the viewport's, for a
 * lens that has none of its own.
 */
export function nodeCamera(node: SceneNode, options: { aspect?: number; depth?: DepthConvention } = {}): Camera {
  const { lens } = checkNode('node', node);
  if (!lens) throw new Error(`${labelOf(node)} has no lens`);
  checkChoice('lens.type', lens.type, { perspective, orthographic: ortho });
  const { depth } = options;
  const aspect = checkPositive('aspect', lens.aspect ?? options.aspect ?? 1);

  const world = node.worldMatrix();
  const [up, back, eye] = [4, 8, 12].map((at) => [...world.subarray(at, at + 3)] as Vector3);
  if (magnitude(up) === 0 || magnitude(back) === 0)
    throw new RangeError(`${labelOf(node)} has a scale of zero, and so no direction`);
  const view = viewFrom(eye, axesFacing(normalize(back), normalize(up)));

  if (lens.type === 'perspective')
    return { view, projection: perspective(lens.fovY, aspect, lens.near, lens.far ?? Infinity, depth), depth };
  const top = checkPositive('lens.height', lens.height) / 2;
  return { view, projection: ortho(-top * aspect, top * aspect, -top, top, lens.near, lens.far, depth), depth };
}
