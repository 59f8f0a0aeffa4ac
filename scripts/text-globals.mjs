// AssemblyScript's loader makes a TextDecoder as it is imported, and Jest's jsdom has no such global.
import { fileURLToPath } from 'node:url';

const REALM = fileURLToPath(new URL('../src/common/realm.ts', import.meta.url));

/** A bundler's plugin that gives the loader one which works there too. */
export const textDecoderForLoader = {
  name: 'text-decoder-for-loader',
  transform: (code, id) =>
    id.endsWith('/@assemblyscript/loader/index.js')
      ? `import { LazyTextDecoder as TextDecoder } from ${JSON.stringify(REALM)};${code}`
      : undefined,
};
