// KHR_draco_mesh_compression: a primitive's triangles and attributes in one compressed buffer view.
import type { GLTF } from '@gltf-transform/core';
import { memoize } from '../../../common/memoize.js';
import { type Accessor, SIZES } from '../accessors.js';
import { extensionOf } from '../extensions.js';
import type { OpenFile } from '../resources.js';
import { objectOf } from '../visit.js';
import { runDraco } from './run-draco.js';

interface DracoSource {
  bufferView: number;
  attributes?: Record<string, number>;
}

export interface Unpacked {
  triangles: Accessor;
  attributes: Map<string, Accessor>;
}

const IS_READ = /^(POSITION|NORMAL|TANGENT|COLOR_0|(TEXCOORD|JOINTS|WEIGHTS)_\d\d?)$/;

export const dracoSourceOf = (primitive: GLTF.IMeshPrimitive): DracoSource | undefined =>
  extensionOf(primitive, 'KHR_draco_mesh_compression');

export function createDracoReader(
  file: OpenFile,
): (primitive: GLTF.IMeshPrimitive, source: DracoSource) => Promise<Unpacked> {
  const known = memoize<string, { unpacked?: Promise<Unpacked> }>(() => ({}));
  return ({ attributes }, { bufferView, attributes: ids = {} }) => {
    const names = Object.keys(objectOf(ids)).filter((name) => IS_READ.test(name) && attributes[name] !== undefined);
    const wanted = names.map((name): Wanted => {
      const { type, componentType, normalized } = file.accessors.at(attributes[name]);
      return { name, id: Number(ids[name]), type, componentType, normalized: Boolean(normalized) };
    });
    return (known(JSON.stringify([bufferView, wanted])).unpacked ??= unpack(bufferView, wanted, file));
  };
}

interface Wanted extends Pick<Accessor, 'type' | 'componentType' | 'normalized'> {
  name: string;
  id: number;
}

/** The counts are Draco's own: those of the accessors are often wrong. */
async function unpack(view: number, wanted: Wanted[], file: OpenFile): Promise<Unpacked> {
  const { readView, limits } = file;
  const { budget } = limits;
  const purpose = `the Draco mesh in buffer view ${view}`;
  const reply = await runDraco({ bytes: readView(view), attributes: wanted, room: budget.room }, budget.signal);
  if ('wanted' in reply) {
    budget.take(reply.wanted, purpose);
    // Others have given back enough in the meantime.
    budget.giveBack(reply.wanted);
    return unpack(view, wanted, file);
  }
  if ('damage' in reply) throw new TypeError(`${purpose} cannot be decoded (${reply.damage})`);

  const { triangles, vertexCount: count } = reply;
  for (const { byteLength } of [triangles, ...reply.attributes]) limits.addArray(byteLength, purpose);
  const attributes = wanted.map(({ name, type, componentType, normalized }, index): [string, Accessor] => {
    const decoded = reply.attributes[index];
    if (decoded.length !== count * SIZES[type]) throw new TypeError(`${name} of ${purpose} is not ${type}`);
    return [name, { type, componentType, normalized, count, decoded }];
  });
  return {
    triangles: { type: 'SCALAR', componentType: 5125, count: triangles.length, decoded: triangles },
    attributes: new Map(attributes),
  };
}
