import { fileURLToPath } from 'node:url';

const MODULE = fileURLToPath(new URL('../src/common/text-globals.ts', import.meta.url));

/** The bundler's `transform` option that supplies the classes which Jest's jsdom lacks. */
export const withTextGlobals = {
  inject: { TextDecoder: [MODULE, 'TextDecoder'], TextEncoder: [MODULE, 'TextEncoder'] },
};
