import type { Accessor, Primitive, PrimitiveTarget } from '@gltf-transform/core';
import type { MeshData } from 'rastrum';
import { MAX_VERTICES } from '../../limits.js';
import { memoize } from '../../memoize.js';
import { readColors, readFloats } from './accessors.js';
import { heaviestInfluences, type Influences } from './influences.js';

/** In the order of glTF's numbers for them. */
const MODES = ['points', 'lines', 'line-loop', 'line-strip', 'triangles', 'triangle-strip', 'triangle-fan'] as const;

/** `uvSets` are the file's sets that become `uvs` and `uvs1`. */
export type GeometryReader = (primitive: Primitive, uvSets: readonly number[]) => MeshData | undefined;

/** Primitives that are made of the same accessors get the same geometry. */
export function createGeometryReader(): GeometryReader {
  let nextId = 0;
  const idOf = memoize<Accessor | null, number>(() => nextId++);
  const describe = (owner: Primitive | PrimitiveTarget) =>
    owner.listSemantics().map((name) => [name, idOf(owner.getAttribute(name))]);
  const geometries = new Map<string, MeshData | undefined>();

  return (primitive, uvSets) => {
    const attributes = [primitive, ...primitive.listTargets()].map(describe);
    const key = JSON.stringify([primitive.getMode(), idOf(primitive.getIndices()), uvSets, attributes]);
    if (!geometries.has(key)) geometries.set(key, readGeometry(primitive, uvSets));
    return geometries.get(key);
  };
}

function readGeometry(primitive: Primitive, uvSets: readonly number[]): MeshData | undefined {
  const position = primitive.getAttribute('POSITION');
  const count = position?.getCount();
  if (!position || !count) return undefined;
  if (count > MAX_VERTICES) throw new RangeError(`a mesh has ${count} vertices; the limit is ${MAX_VERTICES}`);
  const mode = MODES[primitive.getMode()];
  if (!mode) throw new RangeError(`${primitive.getMode()} is not a primitive mode`);

  function attribute(name: string, size: number | 'color', owner: Primitive | PrimitiveTarget = primitive) {
    const accessor = owner.getAttribute(name);
    if (!accessor) return undefined;
    if (accessor.getCount() !== count)
      throw new RangeError(`${name} has ${accessor.getCount()} elements, but the mesh has ${count} vertices`);
    return size === 'color' ? readColors(accessor, name) : readFloats(accessor, name, size);
  }

  const influences: Influences[] = [];
  for (let set = 0; ; set++) {
    const [joints, weights] = [attribute(`JOINTS_${set}`, 4), attribute(`WEIGHTS_${set}`, 4)];
    if (!joints || !weights) break;
    influences.push({ joints, weights });
  }
  const normals = attribute('NORMAL', 3);
  // glTF has tangents ignored where there are no normals.
  const tangents = normals && attribute('TANGENT', 4);
  const morphTargets = primitive.listTargets().map((target) => ({
    positions: attribute('POSITION', 3, target),
    normals: normals && attribute('NORMAL', 3, target),
    tangents: tangents && attribute('TANGENT', 3, target),
  }));
  return {
    mode,
    positions: readFloats(position, 'POSITION', 3),
    indices: readIndices(primitive.getIndices(), count, mode === 'triangles' ? 3 : mode === 'lines' ? 2 : 1),
    normals,
    tangents,
    colors: attribute('COLOR_0', 'color'),
    uvs: attribute(`TEXCOORD_${uvSets[0]}`, 2),
    uvs1: attribute(`TEXCOORD_${uvSets[1]}`, 2),
    ...(influences.length > 0 && heaviestInfluences(influences)),
    morphTargets: morphTargets.length > 0 ? morphTargets : undefined,
  };
}

function readIndices(accessor: Accessor | null, vertexCount: number, corners: number): ArrayLike<number> | undefined {
  const indices = accessor?.getArray();
  if (!indices) return undefined;
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index >= vertexCount || index >>> 0 !== index)
      throw new RangeError(`index ${index} is out of range: the mesh has ${vertexCount} vertices`);
  }
  // As in OpenGL, an incomplete last primitive is dropped.
  return indices.subarray(0, indices.length - (indices.length % corners));
}
