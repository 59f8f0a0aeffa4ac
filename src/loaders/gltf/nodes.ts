import type { Document, GLTF, Node, Skin as FileSkin } from '@gltf-transform/core';
import { SceneNode, type Skin } from 'rastrum';
import { memoize } from '../../memoize.js';
import { readFloats } from './accessors.js';
import { readLens, readLight } from './attachments.js';

/** Every node of the file, in its order and its hierarchy, as yet without parts. */
export function readNodes(json: GLTF.IGLTF, document: Document): Map<Node, SceneNode> {
  const sources = document.getRoot().listNodes();
  const definitions = json.nodes ?? [];
  const nodes = sources.map((source, index) => readNode(source, definitions[index], json));
  definitions.forEach(({ children }, index) => children?.forEach((child) => nodes[index].add(nodes[child])));

  const bySource = new Map(sources.map((source, index) => [source, nodes[index]]));
  const skinOf = memoize((skin: FileSkin): Skin => {
    // The document lists a joint that is named twice only once, which would shift the rest.
    const { joints } = json.skins![document.getRoot().listSkins().indexOf(skin)];
    return { joints: joints.map((index) => nodes[index]), inverseBindMatrices: readBindMatrices(skin, joints.length) };
  });
  for (const [source, node] of bySource) {
    const skin = source.getSkin();
    if (skin) node.skin = skinOf(skin);
  }
  return bySource;
}

function readNode(source: Node, { matrix, camera: cameraIndex }: GLTF.INode, json: GLTF.IGLTF): SceneNode {
  const [mesh, camera] = [source.getMesh(), source.getCamera()];
  const targetCount = mesh?.listPrimitives().reduce((most, part) => Math.max(most, part.listTargets().length), 0);
  const weights = source.getWeights().length > 0 ? source.getWeights() : mesh?.getWeights();
  const rotation = source.getRotation();
  return new SceneNode({
    name: String(source.getName() || (camera?.getName() ?? '')),
    translation: source.getTranslation(),
    // A matrix that flattens has no rotation to be found.
    rotation: matrix && !rotation.every(Number.isFinite) ? undefined : rotation,
    scale: source.getScale(),
    matrix,
    morphWeights: Array.from({ length: targetCount ?? 0 }, (_, target) => weights?.[target] ?? 0),
    light: readLight(source),
    lens: camera ? readLens(camera, json.cameras?.[cameraIndex ?? -1].perspective?.zfar !== undefined) : undefined,
  });
}

function readBindMatrices(skin: FileSkin, jointCount: number): Float32Array | undefined {
  const accessor = skin.getInverseBindMatrices();
  if (!accessor) return undefined;
  if (accessor.getCount() < jointCount)
    throw new RangeError(`a skin has ${jointCount} joints, but ${accessor.getCount()} inverse bind matrices`);
  return readFloats(accessor, 'inverseBindMatrices', 16).subarray(0, jointCount * 16);
}

/** Gathers one scene's nodes under a root. A file without scenes gives all of its nodes. */
export function chooseScene(json: GLTF.IGLTF, nodes: readonly SceneNode[], choice: number | undefined): SceneNode {
  const scenes = json.scenes ?? [];
  if (choice !== undefined && !scenes[choice])
    throw new RangeError(`there is no scene ${choice}: the file has ${scenes.length}, counted from 0`);
  const chosen = scenes.at(choice ?? json.scene ?? 0);
  const listed = new Set(chosen ? chosen.nodes?.map((index) => nodes[index]) : nodes.filter((node) => !node.parent));
  // Some exporters list children as well as roots.
  const isRoot = (node: SceneNode): boolean => !node.parent || (!listed.has(node.parent) && isRoot(node.parent));
  return new SceneNode({ name: chosen?.name, children: [...listed].filter(isRoot) });
}
