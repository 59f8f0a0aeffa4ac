import { type GLTF, MathUtils, type mat4, type vec3, type vec4 } from '@gltf-transform/core';
import { SceneNode, type Skin } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { forEach, once } from '../steps.js';
import { readLens, readLight } from './attachments.js';
import { extensionOf } from './extensions.js';
import type { OpenFile } from './resources.js';
import type { SceneChoice } from './scene.js';

/** Every node of the file, in its order and as yet without parts, and a root above those of the scene. */
export function* readNodes(
  file: OpenFile,
  { name, roots }: SceneChoice,
  targetCounts: readonly number[],
): Steps<{ nodes: SceneNode[]; scene: SceneNode }> {
  const definitions = file.json.nodes ?? [];
  const nodes: SceneNode[] = [];
  yield* forEach(definitions, (node) => nodes.push(readNode(node, targetCounts[node.mesh ?? -1] ?? 0, file)));

  const skins = new Map<number, Skin>();
  for (const [index, { children, skin }] of definitions.entries()) {
    if (children) yield* forEach(children, (child) => roots.has(child) || nodes[index].add(nodes[child]));
    if (skin !== undefined) nodes[index].skin = yield* once(skins, skin, () => readSkin(skin, nodes, file));
    if (index % 256 === 0) yield;
  }
  const scene = new SceneNode({ name });
  yield* forEach([...roots], (index) => scene.add(nodes[index]));
  return { nodes, scene };
}

function readNode(node: GLTF.INode, targetCount: number, file: OpenFile): SceneNode {
  const { json } = file;
  const camera = json.cameras?.[node.camera ?? -1];
  const weights = node.weights?.length ? node.weights : json.meshes?.[node.mesh ?? -1]?.weights;
  const { translation, rotation, scale } = node.matrix ? takeApart(node.matrix) : node;
  return new SceneNode({
    name: String(node.name || (typeof camera?.name === 'string' ? camera.name : '')),
    translation,
    rotation,
    scale,
    matrix: node.matrix,
    visible: extensionOf<{ visible?: boolean }>(node, 'KHR_node_visibility')?.visible !== false,
    morphWeights: targetCount ? Array.from({ length: targetCount }, (_, target) => weights?.[target] ?? 0) : undefined,
    light: readLight(node, file),
    lens: camera && readLens(camera, file),
  });
}

function takeApart(matrix: number[]): Pick<GLTF.INode, 'translation' | 'rotation' | 'scale'> {
  const [translation, rotation, scale]: [vec3, vec4, vec3] = [
    [0, 0, 0],
    [0, 0, 0, 1],
    [1, 1, 1],
  ];
  if (matrix.length === 16) MathUtils.decompose(matrix as mat4, translation, rotation, scale);
  // A matrix that flattens has no rotation to be found.
  return { translation, rotation: rotation.every(Number.isFinite) ? rotation : undefined, scale };
}

function* readSkin(index: number, nodes: readonly SceneNode[], { json, accessors }: OpenFile): Steps<Skin> {
  const skin = json.skins![index];
  const joints: SceneNode[] = [];
  yield* forEach(skin.joints, (joint) => joints.push(nodes[joint]));
  if (skin.inverseBindMatrices === undefined) return { joints, inverseBindMatrices: undefined };
  const accessor = accessors.at(skin.inverseBindMatrices);
  if (accessor.count < joints.length)
    throw new RangeError(`a skin has ${joints.length} joints, but ${accessor.count} inverse bind matrices`);
  const matrices = yield* accessors.floats(accessor, 'inverseBindMatrices', 16);
  return { joints, inverseBindMatrices: matrices.subarray(0, joints.length * 16) };
}
