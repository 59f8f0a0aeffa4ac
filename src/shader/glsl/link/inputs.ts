import { MAX_INPUTS } from '../../../device/generated/layout.js';
import { Problem } from '../error.js';
import type { PlacedInput } from '../lower/vertex.js';
import type { Shader, Variable } from '../tree.js';
import { typeName } from '../types.js';
import { declared } from './varyings.js';

/** Gives slots to the active inputs of a vertex shader. */
export function placeInputs(shader: Shader, active: ReadonlySet<Variable>): PlacedInput[] {
  const inputs: PlacedInput[] = [];
  const owners = new Map<number, string>();
  let slot = 0;
  for (const variable of declared(shader, 'input')) {
    const { name, type, location, at } = variable;
    if (type.kind !== 'numeric') throw new Problem(`a vertex shader's input cannot be a ${typeName(type)}`, at);
    if (!active.has(variable)) continue;
    for (let column = 0; location !== undefined && column < type.columns; column++) {
      const taken = location + column;
      if (taken >= MAX_INPUTS) throw new Problem(`the locations of inputs end at ${MAX_INPUTS - 1}`, at);
      if (owners.has(taken)) throw new Problem(`'${name}' and '${owners.get(taken)}' both have location ${taken}`, at);
      owners.set(taken, name);
    }
    inputs.push({ variable, type, slot });
    if ((slot += type.columns) > MAX_INPUTS) throw new Problem(`the inputs take more than ${MAX_INPUTS} vectors`, at);
  }
  return inputs;
}
