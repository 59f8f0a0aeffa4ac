import type { Context } from '../context/context.js';
import type { Subject } from './call.js';

type Parameters = NonNullable<Subject['parameters']>;

/** Parameters that WebGL 1 lacks, unless it has enabled `extension`. */
export function sinceWebGL2(parameters: Parameters, extension = ''): Parameters {
  const guarded = Object.entries(parameters).map(([name, read]) => [
    name,
    (context: Context) => (context.version === 2 || context.has(extension) ? read(context) : undefined),
  ]);
  return Object.fromEntries(guarded) as Parameters;
}
