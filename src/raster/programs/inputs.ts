// Decides which of a mesh's attributes feeds each input of a vertex shader.
import { type Mesh, Scalar, type VertexInput } from '../../device/index.js';
import { namedStream } from '../mesh.js';
import type { ProgramInput } from '../../shader/program-module.js';
import type { ScalarKind } from '../../shader/glsl/types.js';

const BY_LOCATION = ['positions', 'colors', 'uvs', 'normals'];
/** Matched against a name without its prefix: `vPosition`, `a_position` and `position` are all the same. */
const BY_NAME: Record<string, RegExp> = {
  positions: /^(vertex_?)?(pos|positions?|vertex)$/,
  colors: /^(vertex_?)?colou?r(s|_?0)?$/,
  uvs: /^(vertex_?)?(uv|tex_?coord|texture_?coord)(s|_?0)?$/,
  normals: /^(vertex_?)?normals?$/,
  uvs1: /^(uvs?|tex_?coord)_?1$/,
  tangents: /^tangents?$/,
  joints: /^joints(_?0)?$/,
  weights: /^weights(_?0)?$/,
};
const PREFIX = /^(a|v|i|in|attr)(_|(?=[A-Z]))/;
const INSTANCE_VECTORS = new Map([
  ['instanceMatrix', 0],
  ['instanceColor', 4],
]);

/** One vector of one input. */
export interface InputSlot {
  slot: number;
  scalar: ScalarKind;
  /** The stream of a named attribute, which comes first, and the mesh's own attribute to read without one. */
  named: string;
  standard: string | undefined;
  instanceVector: number | undefined;
}

function standardAttribute({ name, location }: ProgramInput): string | undefined {
  if (location !== undefined && location < BY_LOCATION.length) return BY_LOCATION[location];
  const bare = name.replace(PREFIX, '').toLowerCase();
  return Object.keys(BY_NAME).find((attribute) => BY_NAME[attribute].test(bare));
}

export function planInputs(inputs: readonly ProgramInput[]): InputSlot[] {
  const standards = inputs.map((input) => (input.type.columns === 1 ? standardAttribute(input) : undefined));
  // A linker would give location 0 to the first input that has none.
  const unplaced = inputs.findIndex(
    ({ name, location, type }, i) =>
      !standards[i] && location === undefined && type.columns === 1 && !INSTANCE_VECTORS.has(name),
  );
  if (unplaced >= 0 && !standards.includes('positions')) standards[unplaced] = 'positions';

  return inputs.flatMap(({ name, type, slot }, i) =>
    Array.from({ length: type.columns }, (_, column) => {
      const first = type.scalar === 'float' ? INSTANCE_VECTORS.get(name) : undefined;
      return {
        slot: slot + column,
        scalar: type.scalar,
        named: namedStream(type.columns > 1 ? `${name}[${column}]` : name),
        standard: standards[i],
        instanceVector: first === undefined ? undefined : Math.min(first + column, 4),
      };
    }),
  );
}

const bitsOf = (floats: number[]): Int32Array => new Int32Array(Float32Array.from(floats).buffer);
/** What an input reads where the mesh has nothing for it. */
const MISSING = {
  float: { vector: bitsOf([0, 0, 0, 1]), color: bitsOf([1, 1, 1, 1]) },
  integer: { vector: Int32Array.of(0, 0, 0, 1), color: Int32Array.of(1, 1, 1, 1) },
};

export function bindInputs(slots: readonly InputSlot[], mesh: Mesh): VertexInput[] {
  const { streams } = mesh.shape;
  const inputs: VertexInput[] = [];
  for (const { slot, scalar, named, standard, instanceVector } of slots) {
    const name = streams.has(named) ? named : (standard ?? named);
    const stream = streams.get(name);
    const size = stream?.size ?? 4;
    inputs[slot] = {
      buffer: mesh.buffers.get(name),
      offset: 0,
      stride: 4 * size,
      size: Math.min(size, 4),
      scalar: stream?.scalar ?? Scalar.Float32,
      normalized: false,
      kind: scalar === 'bool' ? 'int' : scalar,
      divisor: 0,
      constant: MISSING[scalar === 'float' ? 'float' : 'integer'][standard === 'colors' ? 'color' : 'vector'],
      instanceVector,
    };
  }
  return inputs;
}
