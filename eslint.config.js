import { existsSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const hasLibraries = existsSync(new URL('bench/libraries/node_modules', import.meta.url));

/** AssemblyScript puts decorators on functions and variables, which TypeScript refuses. Blanks keep every position. */
const assemblyScriptParser = {
  meta: { name: 'assemblyscript' },
  parseForESLint(source, options) {
    const blanked = source.replace(/^ *@\w+(\(.*?\))?/gm, (decorator) => ' '.repeat(decorator.length));
    return typescript.parser.parseForESLint(blanked, options);
  },
};

export default defineConfig(
  { ignores: ['dist/', '.bench/', 'src/*/generated/'] },
  // These scenes have no types until their own package is installed, as it is in .ci/run.
  { ignores: hasLibraries ? [] : ['bench/libraries/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: {
      globals: {
        Buffer: 'readonly',
        URL: 'readonly',
        WebAssembly: 'readonly',
        console: 'readonly',
        process: 'readonly',
      },
    },
  },
  {
    // `asc --pedantic` checks the types in every build.
    files: ['assembly/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { parser: assemblyScriptParser },
    // AssemblyScript's `==` converts nothing.
    rules: { eqeqeq: 'off' },
  },
  {
    files: ['**/*.ts'],
    ignores: ['assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      // `async` without `await` is how a function that returns a promise rejects instead of throwing.
      '@typescript-eslint/require-await': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    // Tests need no type annotations, and these rules would ask for them.
    files: ['test/**/*.ts'],
    rules: Object.fromEntries(
      ['argument', 'assignment', 'call', 'member-access', 'return'].map((use) => [
        `@typescript-eslint/no-unsafe-${use}`,
        'off',
      ]),
    ),
  },
);
