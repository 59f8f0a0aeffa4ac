// Places the vertex shader's inputs and the fragment shader's outputs.
import { MAX_INPUTS, MAX_OUTPUTS } from '../../../device/generated/layout.js';
import { Problem } from '../../problem.js';
import { asNumeric } from '../builtins/definition.js';
import { Extension } from '../dialect.js';
import type { PlacedOutput } from '../lower/fragment.js';
import type { PlacedInput } from '../lower/vertex.js';
import { type Shader, type Variable, isColorOutput } from '../tree.js';
import { elementOf, lengthOf, typeName } from '../types.js';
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

/** What a fragment shader sends to each location. With the extension for draw buffers, gl_FragColor goes to all. */
export function placeOutputs({ interface: variables, dialect }: Shader): PlacedOutput[] {
  const colors = variables.filter((variable) => isColorOutput(variable) && (dialect.webgl ?? variable.isUsed));
  return colors.flatMap((variable) => {
    const type = asNumeric(elementOf(variable.type));
    const isBroadcast = variable.name === 'gl_FragColor' && dialect.enables(Extension.drawBuffers);
    return Array.from({ length: isBroadcast ? MAX_OUTPUTS : lengthOf(variable.type) }, (_, i) => ({
      location: (variable.location ?? 0) + i,
      variable,
      type,
      first: isBroadcast ? 0 : i * type.rows,
    }));
  });
}
