import { mat3, quat } from 'gl-matrix';
import { checkArray, checkFinite, checkObject, checkVector, describe } from '../../common/check.js';
import type { Matrix } from '../../viewing/camera.js';
import { lookAt } from '../../viewing/index.js';
import { cos, sin } from '../../common/trigonometry.js';
import { ChildList } from './child-list.js';
import { labelOf, multiplyInto, writeLocalMatrix } from './transform.js';
import type { Instances, Lens, Light, Part, Skin } from './types.js';

const NONE: readonly SceneNode[] = [];

/** The starting values of a node's fields. The transform's arrays are copied. */
export interface SceneNodeOptions {
  name?: string;
  translation?: ArrayLike<number>;
  rotation?: ArrayLike<number>;
  scale?: ArrayLike<number>;
  matrix?: ArrayLike<number>;
  visible?: boolean;
  parts?: readonly Part[];
  instances?: Instances;
  skin?: Skin;
  morphWeights?: ArrayLike<number>;
  light?: Light;
  lens?: Lens;
  children?: readonly SceneNode[];
}

/**
 * A place in a hierarchy, and what is there. Any node can be drawn as a scene. Change its fields freely: nothing
 * about a node is cached.
 *
 * @example
 * const scene = new SceneNode().add(new SceneNode({ translation: [0, 1, 0], parts: [{ geometry: boxGeometry() }] }));
 */
export class SceneNode {
  name: string;
  translation: number[];
  /** A quaternion, xyzw. */
  rotation: number[];
  scale: number[];
  /** Node to parent coordinates. When set, it takes the place of translation · rotation · scale. */
  matrix: ArrayLike<number> | undefined;
  /** False hides the node's parts, its light and everything below it. */
  visible: boolean;
  parts: Part[];
  /** Draws the parts once for each instance. Children are not repeated. */
  instances: Instances | undefined;
  skin: Skin | undefined;
  /** One for each morph target of the parts' geometry. */
  morphWeights: number[];
  light: Light | undefined;
  lens: Lens | undefined;
  #parent: SceneNode | undefined;
  /** Most nodes never have any. */
  #children: ChildList<SceneNode> | undefined;

  constructor(options: SceneNodeOptions = {}) {
    const { name = '', matrix, visible = true, parts = [], children = [] } = checkObject('options', options);
    const { translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = options;
    this.name = name;
    this.translation = Array.from(checkVector('translation', translation, 3));
    this.rotation = Array.from(checkVector('rotation', rotation, 4));
    this.scale = Array.from(checkVector('scale', scale, 3));
    this.matrix = matrix === undefined ? undefined : Float64Array.from(checkVector('matrix', matrix, 16));
    this.visible = visible;
    this.parts = Array.from(checkArray('parts', parts));
    this.instances = options.instances;
    this.skin = options.skin;
    this.morphWeights = Array.from(checkArray('morphWeights', options.morphWeights ?? []));
    this.light = options.light;
    this.lens = options.lens;
    for (const child of checkArray('children', children)) this.add(child);
  }

  get parent(): SceneNode | undefined {
    return this.#parent;
  }

  get children(): readonly SceneNode[] {
    return (this.#children ??= new ChildList()).live;
  }

  /** @internal Quicker to read than `children`, but valid only until the next change. */
  static childrenOf(node: SceneNode): readonly SceneNode[] {
    return node.#children?.current ?? NONE;
  }

  /** Appends children, taking each from its old parent. */
  add(...children: SceneNode[]): this {
    for (const child of children) {
      if (checkNode('child', child) === this || (child.#children?.length && isBelow(this, child)))
        throw new Error(`${labelOf(child)} cannot be added below itself: that would make a cycle`);
    }
    for (const child of children) {
      child.#parent?.remove(child);
      child.#parent = this;
      (this.#children ??= new ChildList()).add(child);
    }
    return this;
  }

  /** Detaches those of the nodes that are children of this one. */
  remove(...children: SceneNode[]): this {
    for (const child of children) {
      if (checkNode('child', child).#parent !== this) continue;
      this.#children?.remove(child);
      child.#parent = undefined;
    }
    return this;
  }

  /** This node and all below it, parents first, hidden ones included. */
  *traverse(): Generator<SceneNode, void> {
    const waiting: SceneNode[] = [this];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      yield node;
      const children = SceneNode.childrenOf(node);
      for (let i = children.length - 1; i >= 0; i--) waiting.push(children[i]);
    }
  }

  /** The first node of that name, this one included. */
  find(name: string): SceneNode | undefined {
    for (const node of this.traverse()) if (node.name === name) return node;
    return undefined;
  }

  /** Turns `rotation` further, counter-clockwise about an axis of the node's own, as `glm::rotate` does. */
  rotate(radians: number, axis: ArrayLike<number>): this {
    const [x, y, z] = Array.from(checkVector('axis', axis, 3));
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length === 0) throw new RangeError('axis must not be zero');
    const sine = sin(checkFinite('radians', radians) / 2) / length;
    quat.multiply(this.rotation, this.rotation, [x * sine, y * sine, z * sine, cos(radians / 2)]);
    return this;
  }

  /** Sets `rotation` so that −z, where lights and lenses point, is towards a target in the parent's coordinates. */
  lookAt(target: ArrayLike<number>, up: ArrayLike<number> = [0, 1, 0]): this {
    const parentToNode = mat3.fromMat4(new Float64Array(9), lookAt(this.translation, target, up));
    quat.conjugate(this.rotation, quat.fromMat3(this.rotation, parentToNode));
    return this;
  }

  /** Node to world coordinates, through all of its ancestors. */
  worldMatrix(): Matrix {
    const world = writeLocalMatrix(new Float64Array(16), this);
    const local = new Float64Array(16);
    for (let node = this.#parent; node; node = node.#parent) multiplyInto(world, writeLocalMatrix(local, node), world);
    return world;
  }
}

function isBelow(node: SceneNode, ancestor: SceneNode): boolean {
  for (let above = node.parent; above; above = above.parent) if (above === ancestor) return true;
  return false;
}

export function checkNode(name: string, node: SceneNode): SceneNode {
  if (!(node instanceof SceneNode)) throw new TypeError(`${name} must be a SceneNode, not ${describe(node)}`);
  return node;
}
