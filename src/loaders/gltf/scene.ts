// Chooses the nodes to show, and counts the parts and instances that they expand to.
import type { GLTF } from '@gltf-transform/core';
import type { Steps } from '../../common/pace.js';
import { forEach } from '../steps.js';
import { instancingOf } from './instances.js';
import type { LimitCounter } from './limits.js';

const MAX_DEPTH = 4096;

export interface SceneChoice {
  name: string | undefined;
  roots: Set<number>;
  /** The nodes with a mesh among the roots and all below them. */
  drawn: number[];
}

/** Returns the nodes that have no parent. */
function* checkHierarchy(nodes: readonly GLTF.INode[]): Steps<number[]> {
  const hasParent = new Uint8Array(nodes.length);
  for (let index = 0; index < nodes.length; index++) {
    if (index % 1024 === 0) yield;
    if (nodes[index].children === undefined) continue;
    yield* forEach(nodes[index].children, (child) => {
      if (hasParent[child]++) throw new Error(`node ${child} has two parents, or is part of a cycle`);
    });
  }
  const tops: number[] = [];
  yield* forEach(nodes, (_, index) => hasParent[index] || tops.push(index));
  const reached = new Uint8Array(nodes.length);
  yield* descend(nodes, tops, reached);
  if (reached.includes(0)) throw new Error(`the nodes form a cycle, at or above node ${reached.indexOf(0)}`);
  return tops;
}

const [LISTED, BELOW] = [1, 2];

/** Marks these nodes as listed, and then all below them as below. */
function* descend(nodes: readonly GLTF.INode[], listed: readonly number[], marks: Uint8Array): Steps {
  let level: number[] = [];
  yield* forEach(listed, (index) => {
    if (!marks[index]) level.push(index);
    marks[index] = LISTED;
  });
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) throw new RangeError(`nodes are nested too deeply; the limit is ${MAX_DEPTH}`);
    const next: number[] = [];
    yield* forEach(level, (index) => {
      for (const child of nodes[index].children ?? []) {
        if (!marks[child]) next.push(child);
        marks[child] = BELOW;
      }
    });
    level = next;
    yield;
  }
}

/** A file without scenes gives all of its nodes. */
export function* chooseScene(json: GLTF.IGLTF, choice: number | undefined, limits: LimitCounter): Steps<SceneChoice> {
  const { scenes = [], nodes = [] } = json;
  if (choice !== undefined && !scenes[choice])
    throw new RangeError(`there is no scene ${choice}: the file has ${scenes.length}, counted from 0`);
  limits.add('nodes', nodes.length);
  const tops = yield* checkHierarchy(nodes);
  const chosen = scenes.at(choice ?? json.scene ?? 0);
  const listed = chosen ? (chosen.nodes ?? []) : tops;
  const marks = new Uint8Array(nodes.length);
  yield* descend(nodes, listed, marks);
  const scene: SceneChoice = { name: chosen?.name, roots: new Set(), drawn: [] };
  // Some exporters list children as well as roots.
  yield* forEach(listed, (index) => marks[index] === LISTED && scene.roots.add(index));
  yield* forEach(nodes, ({ mesh }, index) => marks[index] && mesh !== undefined && scene.drawn.push(index));
  return scene;
}

/** Returns the number of morph targets of each mesh. */
export function* countScene(json: GLTF.IGLTF, { drawn }: SceneChoice, limits: LimitCounter): Steps<number[]> {
  const { meshes = [], nodes = [] } = json;
  const targetCounts = meshes.map(() => 0);
  for (const [index, { primitives }] of meshes.entries()) {
    yield* forEach(primitives, ({ targets = [] }) => {
      targetCounts[index] = Math.max(targetCounts[index], targets.length);
    });
    if (index % 256 === 0) yield;
  }

  let [parts, copies, weights, joints] = [0, 0, 0, 0];
  yield* forEach(nodes, ({ mesh }) => (weights += mesh === undefined ? 0 : targetCounts[mesh]));
  yield* forEach(drawn, (index) => {
    const { mesh, skin } = nodes[index];
    const count = meshes[mesh!].primitives?.length ?? 0;
    parts += count;
    copies += count * (instancingOf(json, nodes[index])?.count ?? 1);
    weights += Math.max(count - 1, 0) * targetCounts[mesh!];
    if (skin !== undefined) joints += count * json.skins![skin].joints.length;
  });
  limits.add('parts (nodes × primitives)', parts);
  limits.add('drawn copies (instances × primitives)', copies);
  limits.add('morph weights (parts and channels × targets)', weights);
  limits.add('joint matrices (skinned parts × joints)', joints);
  return targetCounts;
}
