// Gives each of a vertex shader's inputs the location of a vertex array that it reads.
import { MAX_INPUTS } from '../../device/index.js';
import type { LinkedProgram } from '../../shader/glsl/link/index.js';
import { declared } from '../../shader/glsl/link/varyings.js';
import type { Variable } from '../../shader/glsl/tree.js';
import type { Type } from '../../shader/glsl/types.js';
import { LinkError } from './shader-object.js';

export interface ActiveAttribute {
  name: string;
  type: Type;
  /** Of its first column; −1 for a built-in input. */
  location: number;
}

const columnsOf = ({ type }: Variable): number => (type.kind === 'numeric' ? type.columns : 1);

/** In the order of the program's inputs, and then the built-in ones. */
export function locateAttributes(
  { vertex: { shader }, active }: LinkedProgram,
  bound: ReadonlyMap<string, number>,
): ActiveAttribute[] {
  const owners = new Array<Variable | undefined>(MAX_INPUTS).fill(undefined);
  const locations = new Map<Variable, number>();
  function place(input: Variable, first: number): void {
    for (let location = first; location < first + columnsOf(input); location++) {
      const owner = owners[location];
      if (location >= MAX_INPUTS) throw new LinkError(`'${input.name}' does not fit at location ${first}`);
      if (owner) throw new LinkError(`'${input.name}' and '${owner.name}' both have location ${location}`);
      owners[location] = input;
    }
    locations.set(input, first);
  }

  // Version 300 forbids even inputs that are never read to share a location.
  const inputs = declared(shader, 'input').filter((input) => active.has(input) || shader.dialect.version === 300);
  for (const input of inputs) {
    const chosen = input.location ?? bound.get(input.name);
    if (chosen !== undefined) place(input, chosen);
  }
  owners.forEach((owner, location) => {
    if (owner && !active.has(owner)) owners[location] = undefined;
  });

  const used = inputs.filter((input) => active.has(input));
  const attributes = used.map((input) => {
    const columns = columnsOf(input);
    const isFree = (first: number) =>
      first + columns <= MAX_INPUTS && !owners.slice(first, first + columns).some(Boolean);
    const location = locations.get(input) ?? owners.findIndex((_, first) => isFree(first));
    if (location < 0) throw new LinkError(`no location is left for '${input.name}'`);
    if (!locations.has(input)) place(input, location);
    return { name: input.name, type: input.type, location };
  });
  const builtIn = shader.interface.filter(
    (input) => input.storage === 'input' && active.has(input) && !locations.has(input),
  );
  return [...attributes, ...builtIn.map(({ name, type }) => ({ name, type, location: -1 }))];
}
