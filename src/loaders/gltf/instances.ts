// EXT_mesh_gpu_instancing: many copies of a node's mesh.
import type { GLTF } from '@gltf-transform/core';
import { mat4, quat } from 'gl-matrix';
import type { Instances } from 'rastrum';
import { MAX_INSTANCES } from '../../common/memory.js';
import type { Steps } from '../../common/pace.js';
import { inChunks, once } from '../steps.js';
import { extensionOf } from './extensions.js';
import type { OpenFile } from './resources.js';
import { objectOf } from './visit.js';

interface Instancing {
  count: number;
  attributes: Record<string, number | undefined>;
}

export function instancingOf(json: GLTF.IGLTF, node: GLTF.INode): Instancing | undefined {
  const attributes = extensionOf<Partial<Instancing>>(node, 'EXT_mesh_gpu_instancing')?.attributes;
  if (!attributes) return undefined;
  const counts = Object.values(objectOf(attributes)).map((index) => json.accessors![index as number].count);
  if (counts.length === 0) return undefined;
  const [count] = counts;
  if (counts.some((other) => other !== count)) throw new RangeError("a node's instance attributes differ in length");
  if (count > MAX_INSTANCES) throw new RangeError(`a node has ${count} instances; the limit is ${MAX_INSTANCES}`);
  return { count, attributes };
}

/** Nodes that name the same accessors get the same matrices. */
export function createInstanceReader(file: OpenFile): (node: GLTF.INode) => Steps<Instances | undefined> {
  const known = new Map<string, Float32Array>();
  return function* (node) {
    const instancing = instancingOf(file.json, node);
    if (!instancing) return undefined;
    const { TRANSLATION, ROTATION, SCALE, _COLOR_0: color } = instancing.attributes;
    const key = [instancing.count, TRANSLATION, ROTATION, SCALE].join();
    const matrices = yield* once(known, key, () => compose(file, instancing));
    const { accessors } = file;
    return {
      matrices,
      colors: color === undefined ? undefined : yield* accessors.colors(accessors.at(color), '_COLOR_0'),
    };
  };
}

function* compose({ accessors, limits }: OpenFile, { count, attributes }: Instancing): Steps<Float32Array> {
  const matrices = limits.newFloats(count * 16, `a node with ${count} instances`);

  /** The function that it gives reuses `element`, which holds the default. */
  function* attribute(name: string, element: number[]): Steps<(instance: number) => number[]> {
    const [index, size] = [attributes[name], element.length];
    if (index === undefined) return () => element;
    const values = yield* accessors.floats(accessors.at(index), name, size);
    return (instance) => {
      for (let i = 0; i < size; i++) element[i] = values[instance * size + i];
      return element;
    };
  }
  const translation = yield* attribute('TRANSLATION', [0, 0, 0]);
  const rotation = yield* attribute('ROTATION', [0, 0, 0, 1]);
  const scale = yield* attribute('SCALE', [1, 1, 1]);
  const [matrix, unitRotation] = [new Float32Array(16), new Float64Array(4)];
  yield* inChunks(count, (first, end) => {
    for (let i = first; i < end; i++) {
      // A quantized rotation is not quite of unit length, and would scale and shear.
      quat.normalize(unitRotation, rotation(i));
      matrices.set(mat4.fromRotationTranslationScale(matrix, unitRotation, translation(i), scale(i)), i * 16);
    }
  });
  return matrices;
}
