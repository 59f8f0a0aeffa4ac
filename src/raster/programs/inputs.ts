// Decides which of a mesh's attributes feeds each input of a vertex shader.
import { Conversion, InputBinding, InputSource, Scalar } from '../../device/generated/layout.js';
import type { Heap } from '../../device/heap.js';
import { namedStream } from '../mesh-shape.js';
import type { MeshResource, StoredStream } from '../mesh.js';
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

const SCALARS = { float: Scalar.Float32, int: Scalar.Int32, uint: Scalar.Uint32 };

function conversionFor(from: StoredStream['scalar'], to: ScalarKind): Conversion {
  if ((from === 'float') === (to === 'float')) return Conversion.None;
  return to === 'float' ? Conversion.ToFloat : to === 'uint' ? Conversion.ToUint : Conversion.ToInt;
}

/** `table` holds zeros. */
export function bindInputs(heap: Heap, table: number, slots: readonly InputSlot[], mesh: MeshResource): void {
  for (const { slot, scalar, named, standard, instanceVector } of slots) {
    const binding = table + slot * InputBinding.BYTES;
    const stream = mesh.stream(named) ?? (standard === undefined ? undefined : mesh.stream(standard));
    for (let component = standard === 'colors' && !stream ? 0 : 3; component < 4; component++) {
      if (scalar === 'float') heap.setFloat(binding + InputBinding.fallback + component * 4, 1);
      else heap.setWord(binding + InputBinding.fallback + component * 4, 1);
    }
    if (stream) {
      heap.setWord(binding + InputBinding.source, InputSource.Array);
      heap.setWord(binding + InputBinding.address, stream.address);
      heap.setWord(binding + InputBinding.size, stream.size);
      heap.setWord(binding + InputBinding.stride, stream.size * 4);
      heap.setWord(binding + InputBinding.scalar, SCALARS[stream.scalar]);
      heap.setWord(binding + InputBinding.conversion, conversionFor(stream.scalar, scalar));
    } else if (instanceVector !== undefined) {
      heap.setWord(binding + InputBinding.source, InputSource.Placement);
      heap.setWord(binding + InputBinding.address, instanceVector);
    }
  }
}
