// The rules for a fragment shader's colour outputs, taken together.
import { MAX_OUTPUTS } from '../../../device/generated/layout.js';
import { Problem } from '../error.js';
import { isColorOutput } from '../tree.js';
import { lengthOf } from '../types.js';
import type { Context } from './context.js';

export function checkColorOutputs({ interface: variables, dialect }: Context): void {
  const colors = variables.filter(isColorOutput);
  if (dialect.version === 100 && colors.length > 1)
    throw new Problem('a shader cannot use both gl_FragColor and gl_FragData', colors[1].at);

  const owners: string[] = [];
  for (const { name, type, location, at } of colors) {
    const [first, end] = [location ?? 0, (location ?? 0) + lengthOf(type)];
    if (!dialect.webgl && (colors.length > 1 || end > 1))
      throw new Problem('several colour outputs are not supported outside WebGL: declare one, at location 0', at);
    if (location === undefined && colors.length > 1)
      throw new Problem(`'${name}' needs a location, since there are several outputs`, at);
    if (end > MAX_OUTPUTS) throw new Problem(`the locations of outputs end at ${MAX_OUTPUTS - 1}`, at);
    for (let taken = first; taken < end; taken++) {
      if (owners[taken]) throw new Problem(`'${name}' and '${owners[taken]}' both have location ${taken}`, at);
      owners[taken] = name;
    }
  }
}
