// Finds the outputs of a vertex shader that transform feedback is to capture.
import { MAX_INTERLEAVED_COMPONENTS, MAX_SEPARATE_COMPONENTS } from '../../shader/glsl/limits.js';
import type { VaryingComponent } from '../../shader/glsl/lower/fragment.js';
import type { Shader } from '../../shader/glsl/tree.js';
import { type Type, componentCount, elementOf, lengthOf, numeric } from '../../shader/glsl/types.js';
import { LinkError } from './shader-object.js';
import { splitIndex } from './reflection.js';

export interface FeedbackRequest {
  names: readonly string[];
  isInterleaved: boolean;
}

export interface CapturedVarying {
  name: string;
  type: Type;
  length: number;
  firstSlot: number;
  slotCount: number;
}

export interface FeedbackLayout {
  isInterleaved: boolean;
  varyings: readonly CapturedVarying[];
  /** What each slot holds. */
  components: VaryingComponent[];
}

/** These can be captured even if the shader never names them. */
const BUILT_IN = new Map<string, Type>([
  ['gl_Position', numeric('float', 4)],
  ['gl_PointSize', numeric('float')],
]);

export function layOutFeedback(shader: Shader, { names, isInterleaved }: FeedbackRequest): FeedbackLayout {
  const components: VaryingComponent[] = [];
  const taken = new Set<string>();
  const varyings = names.map((name) => {
    const { base, index } = splitIndex(name);
    const variable = shader.interface.find((output) => output.storage === 'output' && output.name === base);
    const whole = variable?.type ?? BUILT_IN.get(base);
    if (!whole || (index !== undefined && (whole.kind !== 'array' || index >= whole.length)))
      throw new LinkError(`the vertex shader has no output '${name}' to capture`);
    if (whole.kind === 'struct') throw new LinkError(`'${name}' is a struct, which cannot be captured`);

    const type = elementOf(whole);
    const length = index === undefined ? lengthOf(whole) : 1;
    const [firstSlot, slotCount] = [components.length, length * componentCount(type)];
    const most = isInterleaved ? MAX_INTERLEAVED_COMPONENTS : MAX_SEPARATE_COMPONENTS;
    if ((isInterleaved ? firstSlot : 0) + slotCount > most)
      throw new LinkError(`with '${name}', one buffer would capture more than ${most} components`);
    for (let i = 0; i < slotCount; i++) {
      const component = (index ?? 0) * slotCount + i;
      if (taken.has(`${base} ${component}`)) throw new LinkError(`'${name}' would be captured twice`);
      taken.add(`${base} ${component}`);
      components.push({ variable, component });
    }
    return { name, type, length, firstSlot, slotCount };
  });
  return { isInterleaved, varyings, components };
}
