// Builds dist/ from src/: bundles, the viewer, declarations, and the licences of what was bundled. Needs the compiled core.
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { GlobalWindow } from 'happy-dom';
import ts from 'typescript';
import { build } from 'vite';
import { bundleFallback, bundleLoader } from './bundle-fallback.mjs';
import { withTextGlobals } from './text-globals.mjs';

const LIBRARY_ENTRIES = {
  index: 'src/index.ts',
  glsl: 'src/glsl.ts',
  loaders: 'src/loaders.ts',
  page: 'src/page/index.ts',
  webgl: 'src/webgl/index.ts',
  gl: 'src/gl.ts',
  node: 'src/node.ts',
};
/** Other files load these by name. They share the library's modules. */
const INNER_ENTRIES = { 'node-install': 'src/node/install.ts', 'node-worker': 'src/node/workers/scope.ts' };
const COMMONJS_ENTRIES = {
  'canvas-encoders': 'src/output/canvas-encoders.ts',
  gl: 'src/node/commonjs/gl.ts',
  'happy-dom': 'src/node/commonjs/happy-dom.ts',
  node: 'src/node/commonjs/node.ts',
  'web-worker': 'src/node/commonjs/web-worker.ts',
};
const COMMONJS_DECLARATIONS = {
  gl: "declare const createContext: typeof import('./gl.js', { with: { 'resolution-mode': 'import' } }).default;\nexport = createContext;\n",
  node: "declare const node: typeof import('./node.js', { with: { 'resolution-mode': 'import' } });\nexport = node;\n",
};
const COMMAND_ENTRIES = { cli: 'src/cli/main.ts' };

// Draco, Basis Universal and the decoder of jpeg-js name the Apache licence without shipping its text.
const APACHE_LICENCE = 'assemblyscript/LICENSE';
// Bundled, so that a page's import map need only name `rastrum` and the command starts from few files.
const LICENCES_OF_BUNDLED = {
  '@assemblyscript/loader': ['assemblyscript/NOTICE', APACHE_LICENCE],
  '@gltf-transform/core': ['@gltf-transform/core/LICENSE.md'],
  '@gltf-transform/extensions': ['@gltf-transform/extensions/LICENSE.md'],
  'property-graph': ['property-graph/LICENSE'],
  'ktx-parse': ['ktx-parse/LICENSE'],
  meshoptimizer: ['meshoptimizer/LICENSE.md'],
  commander: ['commander/LICENSE'],
  earcut: ['earcut/LICENSE'],
  'fast-png': ['fast-png/LICENSE'],
  iobuffer: ['iobuffer/LICENSE'],
  fflate: ['fflate/LICENSE'],
  '@exodus/bytes': ['@exodus/bytes/LICENSE'],
  '@lunapaint/tga-codec': ['@lunapaint/tga-codec/LICENSE'],
  'jpeg-js': ['jpeg-js/LICENSE', APACHE_LICENCE],
  'gl-matrix': ['gl-matrix/LICENSE.md'],
  'happy-dom': ['happy-dom/LICENSE'],
  'buffer-image-size': ['buffer-image-size/LICENSE'],
  entities: ['entities/LICENSE'],
  'whatwg-mimetype': ['whatwg-mimetype/LICENSE.txt'],
  'web-worker': ['web-worker/LICENSE'],
  ws: ['ws/LICENSE'],
  exifreader: ['exifreader/LICENSE'],
  mrmime: ['mrmime/license'],
};
const LICENCES_OF_VIEWER = { three: ['three/LICENSE'] };
// What scripts/build-decoders.mjs packs.
const LICENCES_OF_DECODERS = {
  '@jsquash/png': ['@jsquash/png/LICENSE', '@jsquash/png/codec/LICENSE.codec.md'],
  '@jsquash/jpeg, based in part on the work of the Independent JPEG Group': [
    '@jsquash/jpeg/LICENSE',
    '@jsquash/jpeg/codec/LICENSE.codec.md',
  ],
  '@jsquash/webp': ['@jsquash/webp/LICENSE', '@jsquash/webp/codec/LICENSE.codec.md'],
  'bmp-ts': ['bmp-ts/LICENSE'],
  buffer: ['buffer/LICENSE', 'base64-js/LICENSE', 'ieee754/LICENSE'],
  omggif: ['omggif/README'],
  'Draco, copyright The Draco Authors': [APACHE_LICENCE],
  'Basis Universal, copyright Binomial LLC': [APACHE_LICENCE],
};
const LICENCES_OF_CORE = { "AssemblyScript's standard library": ['assemblyscript/NOTICE', APACHE_LICENCE] };
const LICENCES_FILE = 'THIRD-PARTY-LICENSES.txt';
const BANNER = `/*! Rastrum, MIT licence. For bundled code, see ${LICENCES_FILE}. */`;

/** `rastrum/node` must know their names before it loads them. */
const DOM_CLASSES = Object.keys(new GlobalWindow()).filter((name) => /^[A-Z]/.test(name));

const NAMED = { function: true, class: true };

const isPackage = (id) => /^[@a-z]/.test(id) && !id.startsWith('src/');
// The encoders' default settings, whose licences stand with the decoders'.
const isCodecSettings = (id) => /^@jsquash\/\w+\/meta\.js$/.test(id);
const isBundled = (id) =>
  isCodecSettings(id) || Object.keys(LICENCES_OF_BUNDLED).some((name) => id === name || id.startsWith(`${name}/`));

/** Node prints the whole line of an uncaught error, so each statement of a minified module gets its own. */
const statementLines = {
  name: 'statement-lines',
  generateBundle(_, files) {
    for (const file of Object.values(files).filter(({ type }) => type === 'chunk')) {
      const starts = [
        0,
        ...this.parse(file.code)
          .body.slice(1)
          .map(({ start }) => start),
      ];
      file.code = starts.map((start, i) => file.code.slice(start, starts[i + 1])).join('\n');
    }
  },
};

/** The library is built apart from the command, so that no helper for Node can end up in a page. */
function bundle(entry, { platform, emptyOutDir = false, format = 'es' }) {
  return build({
    configFile: false,
    logLevel: 'warn',
    plugins: [statementLines],
    resolve: format === 'cjs' ? { conditions: ['node'] } : {},
    define: { DOM_CLASSES: JSON.stringify(DOM_CLASSES) },
    build: {
      target: 'es2022',
      minify: false,
      emptyOutDir,
      lib: { entry, formats: [format] },
      rolldownOptions: {
        platform,
        transform: withTextGlobals,
        external: (id) => isPackage(id) && !isBundled(id),
        output: {
          paths: { rastrum: './index.js', 'rastrum/loaders': './loaders.js' },
          // The declarations carry the documentation; here it would only be parsed at every start.
          comments: { legal: true, annotation: true, jsdoc: false },
          postBanner: BANNER,
          // Functions and classes keep their names, for stack traces.
          minify: { compress: { keepNames: NAMED }, mangle: { keepNames: NAMED }, codegen: { removeWhitespace: true } },
        },
      },
    },
  });
}

function writeDeclarations() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(Object.values(LIBRARY_ENTRIES), {
    ...options,
    noCheck: true, // `npm run typecheck` does that.
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    rootDir: 'src',
    outDir: 'dist/types',
  });
  const texts = new Map();
  const { diagnostics } = program.emit(undefined, (path, text) => texts.set(resolve(path), text));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

  // Only what the entry points lead to is shipped. A set also visits what is added on the way.
  const declarationOf = (path) => path.replace(/\.[jt]s$/, '.d.ts');
  const reached = new Set(
    Object.values(LIBRARY_ENTRIES).map((path) => resolve(declarationOf(path.replace('src', 'dist/types')))),
  );
  for (const path of reached) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, texts.get(path));
    for (const { fileName } of ts.preProcessFile(texts.get(path)).importedFiles)
      if (fileName.startsWith('.')) reached.add(resolve(dirname(path), declarationOf(fileName)));
  }
  for (const [name, text] of Object.entries(COMMONJS_DECLARATIONS)) writeFileSync(`dist/types/${name}.d.cts`, text);
}

function writeLicences() {
  const licences = { ...LICENCES_OF_CORE, ...LICENCES_OF_BUNDLED, ...LICENCES_OF_DECODERS, ...LICENCES_OF_VIEWER };
  const sections = Object.entries(licences).flatMap(([name, files]) => [
    `===== ${name} =====\n`,
    ...files.map((file) => readFileSync(`node_modules/${file}`, 'utf8')),
  ]);
  writeFileSync(`dist/${LICENCES_FILE}`, sections.join('\n'));
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await bundle({ ...LIBRARY_ENTRIES, ...INNER_ENTRIES }, { platform: 'browser', emptyOutDir: true });
await bundle(COMMAND_ENTRIES, { platform: 'node' });
await bundle(COMMONJS_ENTRIES, { platform: 'node', format: 'cjs' });
await bundleFallback('dist', { minify: true, banner: BANNER });
await bundleLoader('dist');
for (const name of Object.keys(COMMAND_ENTRIES)) chmodSync(`dist/${name}.js`, 0o755);
await build({ configFile: 'vite.config.js', logLevel: 'warn' });
writeDeclarations();
writeLicences();
