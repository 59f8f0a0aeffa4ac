import { MAX_OUTPUTS } from '../../../device/generated/layout.js';
import { asNumeric } from '../builtins/definition.js';
import { Extension } from '../dialect.js';
import type { PlacedOutput } from '../lower/fragment.js';
import { type Shader, isColorOutput } from '../tree.js';
import { elementOf, lengthOf } from '../types.js';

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
