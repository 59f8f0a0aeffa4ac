// WebGL's IDL, as TypeScript's declarations of the DOM give it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const DOM = readFileSync(createRequire(import.meta.url).resolve('typescript/lib/lib.dom.d.ts'), 'utf8');

const MIXINS = {
  1: ['WebGLRenderingContextBase', 'WebGLRenderingContextOverloads'],
  2: ['WebGLRenderingContextBase', 'WebGL2RenderingContextBase', 'WebGL2RenderingContextOverloads'],
};

const bodyOf = (name) => new RegExp(`^interface ${name} \\{\\n([^]*?)^\\}`, 'm').exec(DOM)?.[1] ?? '';

function parseParameter(text) {
  const [, name, mark, type] = /^(\w+)(\??): (.*)$/.exec(text)!;
  return { name, type, isOptional: mark === '?' };
}

/** One entry for each overload, and the constants by name. */
export function membersOf(...interfaces: string[]) {
  const text = interfaces.map(bodyOf).join('');
  const methods = [...text.matchAll(/^ {4}(\w+)\((.*)\): (.*);$/gm)].map(([, name, list, result]) => ({
    name,
    result,
    parameters: list ? list.split(/, (?=\w+\??: )/).map(parseParameter) : [],
  }));
  const constants = [...text.matchAll(/^ {4}readonly (\w+): (-?\d\w*);$/gm)].map(([, name, value]) => [name, +value]);
  return { methods, constants: Object.fromEntries(constants) as Record<string, number> };
}

export const contextMembers = (version: 1 | 2) => membersOf(...MIXINS[version]);
