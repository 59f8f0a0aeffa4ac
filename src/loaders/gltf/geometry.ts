import type { GLTF } from '@gltf-transform/core';
import type { MeshData, MorphTarget } from 'rastrum';
import { MAX_VERTICES } from '../../common/memory.js';
import { memoize } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { once } from '../steps.js';
import type { Accessor } from './accessors.js';
import { type Unpacked, createDracoReader, dracoSourceOf } from './compression/draco.js';
import { type Influences, joinInfluences } from './influences.js';
import type { OpenFile } from './resources.js';

/** In the order of glTF's numbers for them. */
const MODES = ['points', 'lines', 'line-loop', 'line-strip', 'triangles', 'triangle-strip', 'triangle-fan'] as const;

/** `uvSets` are the file's sets that become `uvs` and `uvs1`. Call it for one primitive at a time. */
export type GeometryReader = (
  primitive: GLTF.IMeshPrimitive,
  uvSets: readonly number[],
) => Promise<MeshData | undefined>;

/** Primitives that are made of the same accessors get the same geometry. */
export function createGeometryReader(file: OpenFile): GeometryReader {
  const geometries = new Map<string, MeshData | undefined>();
  const unpack = createDracoReader(file);
  const influences = new Map<string, Influences>();
  let nextId = 0;
  const idOf = memoize<Float32Array, number>(() => nextId++);
  function blend(sets: Influences[]): Steps<Influences> {
    const key = sets.map(({ joints, weights }) => [idOf(joints), idOf(weights)]).join();
    return once(influences, key, () => joinInfluences(sets, file));
  }

  return async (primitive, uvSets) => {
    const { mode = 4, indices, attributes, targets } = primitive;
    file.limits.add('morph targets', targets?.length ?? 0);
    const draco = dracoSourceOf(primitive);
    const key = JSON.stringify([mode, indices, uvSets, attributes, targets, draco?.bufferView, draco?.attributes]);
    if (!geometries.has(key)) {
      const unpacked = draco && (await unpack(primitive, draco));
      geometries.set(key, await file.context.budget.run(readGeometry(primitive, unpacked, uvSets, blend, file)));
    }
    return geometries.get(key);
  };
}

type Named = Record<string, number | undefined>;

function* readGeometry(
  primitive: GLTF.IMeshPrimitive,
  unpacked: Unpacked | undefined,
  uvSets: readonly number[],
  blend: (sets: Influences[]) => Steps<Influences>,
  file: OpenFile,
): Steps<MeshData | undefined> {
  const { accessors, limits, context } = file;
  const accessorAt = (index?: number) => (index === undefined ? undefined : accessors.at(index));
  const find = (name: string, target?: Named): Accessor | undefined =>
    target ? accessorAt(target[name]) : (unpacked?.attributes.get(name) ?? accessorAt(primitive.attributes?.[name]));
  const count = find('POSITION')?.count;
  if (!count) return undefined;
  if (count > MAX_VERTICES) throw new RangeError(`a mesh has ${count} vertices; the limit is ${MAX_VERTICES}`);
  const stated = MODES[primitive.mode ?? 4];
  if (typeof stated !== 'string') throw new RangeError(`${primitive.mode} is not a primitive mode`);
  // Draco gives a list of triangles, whatever they were before.
  const isList = unpacked && unpacked.triangles.count > 0 && stated.startsWith('triangle');
  const isCloud = unpacked?.triangles.count === 0 && stated.startsWith('triangle');
  const mode = isList ? 'triangles' : isCloud ? 'points' : stated;

  function* attribute(name: string, size: number | 'color', target?: Named): Steps<Float32Array | undefined> {
    const accessor = find(name, target);
    if (!accessor) return undefined;
    if (accessor.count !== count)
      throw new RangeError(`${name} has ${accessor.count} elements, but the mesh has ${count} vertices`);
    // A rasterizer keeps each geometry's own copy of an accessor that several share.
    limits.add('numbers in its meshes', accessor.count * (size === 'color' ? 4 : size));
    return yield* size === 'color'
      ? accessors.colors(accessor, name, target ? 0 : 1)
      : accessors.floats(accessor, name, size);
  }

  const positions = (yield* attribute('POSITION', 3))!;
  const sets: Influences[] = [];
  for (let set = 0; ; set++) {
    const [joints, weights] = [yield* attribute(`JOINTS_${set}`, 4), yield* attribute(`WEIGHTS_${set}`, 4)];
    if (!joints !== !weights) context.warn(`JOINTS_${set} or WEIGHTS_${set} was left out: each needs the other`);
    if (!joints || !weights) break;
    sets.push({ joints, weights });
  }
  const [uvName, uv1Name] = uvSets.map((set) => `TEXCOORD_${set}`);
  const normals = yield* attribute('NORMAL', 3);
  // glTF has tangents ignored where there are no normals.
  const tangents = normals && (yield* attribute('TANGENT', 4));
  const colors = yield* attribute('COLOR_0', 'color');
  const [uvs, uvs1] = [yield* attribute(uvName, 2), yield* attribute(uv1Name, 2)];
  const morphTargets: MorphTarget[] = [];
  for (const target of primitive.targets ?? []) {
    morphTargets.push({
      positions: yield* attribute('POSITION', 3, target),
      normals: normals && (yield* attribute('NORMAL', 3, target)),
      tangents: tangents && (yield* attribute('TANGENT', 3, target)),
      colors: colors && (yield* attribute('COLOR_0', 'color', target)),
      uvs: uvs && (yield* attribute(uvName, 2, target)),
      uvs1: uvs1 && (yield* attribute(uv1Name, 2, target)),
    });
    yield;
  }

  const order = isList
    ? unpacked.triangles
    : primitive.indices === undefined || unpacked?.triangles.count === 0
      ? undefined
      : (unpacked?.triangles ?? accessors.at(primitive.indices));
  limits.add('numbers in its meshes', order?.count ?? 0);
  const indices = order && (yield* accessors.indices(order, count));
  const corners = mode === 'triangles' ? 3 : mode === 'lines' ? 2 : 1;
  return {
    mode,
    positions,
    // As in OpenGL, an incomplete last primitive is dropped.
    indices: indices?.subarray(0, indices.length - (indices.length % corners)),
    normals,
    tangents,
    colors,
    uvs,
    uvs1,
    ...(sets.length > 0 && (yield* blend(sets))),
    morphTargets: morphTargets.length > 0 ? morphTargets : undefined,
  };
}
