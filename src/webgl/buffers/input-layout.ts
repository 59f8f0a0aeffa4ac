import { invalidOperation } from '../api/errors.js';
import type { Context } from '../context/context.js';
import type { NumberKind } from '../formats/format.js';
import type { Attribute } from './attribute.js';

export type ProgramInputs = readonly { readonly location: number; readonly kind: NumberKind }[];

/** More than any draw can ask for. */
const NO_LIMIT = 2 ** 32;

/** The source of each of a program's inputs, and how many vertices and instances those hold. It is cached. */
export class InputLayout {
  /** By the program's input slot. */
  readonly inputs: Attribute[] = [];
  vertexLimit = 0;
  instanceLimit = 0;
  /** Whether there are inputs, and all have a divisor. WebGL 1 refuses that in an instanced draw. */
  isAllInstanced = false;
  private wanted: ProgramInputs | undefined = undefined;
  private revision = 0;

  update(context: Context, wanted: ProgramInputs): this {
    const { revision } = context.vertices;
    if (wanted === this.wanted && revision === this.revision) return this;
    this.wanted = undefined;
    this.build(context, wanted);
    this.wanted = wanted;
    this.revision = revision;
    return this;
  }

  private build({ vertices, buffers }: Context, wanted: ProgramInputs): void {
    const { attributes } = vertices.array;
    for (let location = 0; location < attributes.length; location++) {
      const { isEnabled, source } = attributes[location];
      if (isEnabled && !source) invalidOperation(`attribute ${location} is enabled, but has no buffer`);
    }
    this.vertexLimit = this.instanceLimit = NO_LIMIT;
    this.isAllInstanced = wanted.length > 0;
    this.inputs.length = wanted.length;
    for (let slot = 0; slot < wanted.length; slot++) {
      const { location, kind } = wanted[slot];
      const array = attributes[location];
      const input = (this.inputs[slot] = array.isEnabled ? array : vertices.constants[location]);
      if (input.kind !== kind) invalidOperation(`attribute ${location} is ${input.kind}, but the shader takes ${kind}`);
      if (array.divisor === 0) this.isAllInstanced = false;
      if (!input.source) continue;
      buffers.checkUsable(input.source);
      input.buffer = input.source.storage;
      if (input.divisor === 0) this.vertexLimit = Math.min(this.vertexLimit, input.capacity);
      else this.instanceLimit = Math.min(this.instanceLimit, input.capacity * input.divisor);
    }
  }
}
