// Compiles bench/ into .bench/, file for file. Packages stay imports, so `rastrum` is the built dist/.
import { copyFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const ENTRIES = [
  'main',
  'browser/page',
  'browser/play',
  'browser/visit',
  'scripts/first-frame',
  'scripts/node-import',
  'scripts/poppygl-command',
  'scripts/soak',
];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await build({
  configFile: false,
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'es2022',
    outDir: '.bench',
    // The last results stay.
    emptyOutDir: false,
    rolldownOptions: {
      input: ENTRIES.map((name) => `bench/${name}.ts`),
      external: (id) => /^[@a-z]/.test(id) && !id.startsWith('bench/'),
      output: { preserveModules: true, preserveModulesRoot: 'bench', entryFileNames: '[name].js' },
    },
  },
});
for (const file of ['renderers/mesa.c', 'browser/index.html']) copyFileSync(`bench/${file}`, `.bench/${file}`);
