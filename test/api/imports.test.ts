import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = new URL('../../', import.meta.url);
/** Helpers that several layers share, and that know of none. */
const SHARED = ['src/common/'];
const COMPILER_BASE = [...SHARED, 'src/device/generated/layout.ts', 'src/shader/problem.ts'];
const CORE_BASE = [
  'approximate',
  'cache',
  'compare',
  'layout',
  'preempt',
  'quad',
  'rgba8',
  'simd',
  'srgb',
  'workspace',
].map((name) => `assembly/${name}.ts`);
const ENTRY_POINTS = ['rastrum', 'rastrum/glsl', 'rastrum/loaders', 'rastrum/page', 'rastrum/webgl'];

/** What each place may import, beside itself and other packages. The first place that holds a file counts. */
const MAY_IMPORT: Record<string, string[]> = {
  'src/common/': [],
  'assembly/image/': CORE_BASE,
  'assembly/texture/': [...CORE_BASE, 'assembly/image/'],
  'assembly/geometry/': CORE_BASE,
  'assembly/shading/': [...CORE_BASE, 'assembly/texture/', 'assembly/geometry/'],
  'assembly/tile/': [...CORE_BASE, 'assembly/image/', 'assembly/geometry/', 'assembly/shading/'],
  'assembly/': [],
  'src/viewing/': SHARED,
  'src/device/': SHARED,
  'src/raster/programs/': [...SHARED, 'src/device/index.ts', 'src/raster/', 'src/shader/'],
  'src/raster/': [...SHARED, 'src/device/index.ts'],
  'src/scene/': [...SHARED, 'src/viewing/', 'src/device/', 'src/raster/'],
  'src/output/': [...SHARED, 'src/raster/types.ts', 'src/loaders/generated/'],
  'src/index.ts': ['src/viewing/', 'src/raster/', 'src/scene/', 'src/output/'],
  'src/shader/ir/': COMPILER_BASE,
  'src/shader/passes/': [...COMPILER_BASE, 'src/shader/ir/'],
  'src/shader/wasm/': [...COMPILER_BASE, 'src/shader/ir/', 'src/shader/passes/'],
  'src/shader/': [...SHARED, 'src/device/generated/layout.ts'],
  'src/glsl.ts': [...SHARED, 'src/raster/', 'src/shader/'],
  'src/webgl/': [
    ...SHARED,
    'src/device/index.ts',
    'src/shader/',
    'src/output/canvas-files.ts',
    'src/output/canvas-encoders.ts',
  ],
  'src/gl.ts': ['src/webgl/'],
  'src/node/': [...SHARED, 'src/device/index.ts', 'src/webgl/canvas/', 'src/loaders/', 'src/output/canvas-files.ts'],
  'src/node.ts': ['src/node/'],
  'src/loaders/': [...SHARED, 'rastrum'],
  'src/picture/': [
    ...SHARED,
    'rastrum',
    'src/loaders/index.ts',
    'src/loaders/generated/',
    'src/output/',
    'src/scene/graph/',
    'src/viewing/vectors.ts',
  ],
  'src/page/': [
    ...SHARED,
    'rastrum',
    'src/loaders/index.ts',
    'src/picture/',
    'src/scene/graph/measure.ts',
    'src/scene/rendering/settings.ts',
    'src/viewing/fit-depth.ts',
  ],
  'src/loaders.ts': ['src/loaders/', 'src/picture/'],
  'src/cli/': [
    ...ENTRY_POINTS,
    'package.json',
    'src/loaders/sources/references.ts',
    'src/loaders/list-named-files.ts',
    'src/output/crc32.ts',
  ],
  'src/viewer/race/': [...ENTRY_POINTS, 'src/viewer/shared/', 'bench/'],
  'src/viewer/': ENTRY_POINTS,
  'bench/': ENTRY_POINTS,
};

const holds = (place: string, file: string) => (place.endsWith('/') ? file.startsWith(place) : file === place);

function sourcesIn(folder: string): string[] {
  return readdirSync(new URL(folder, ROOT), { recursive: true, encoding: 'utf8' })
    .map((name) => folder + name.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts') && !/\/(generated|node_modules)\//.test(file));
}

function importsOf(file: string): string[] {
  const { importedFiles } = ts.preProcessFile(readFileSync(new URL(file, ROOT), 'utf8'));
  return importedFiles.flatMap(({ fileName }) => {
    if (fileName.startsWith('.'))
      return posix.join(posix.dirname(file), fileName).replace(/(?<!\.json)(\.js)?$/, '.ts');
    return ENTRY_POINTS.includes(fileName) ? fileName : [];
  });
}

test.each(['assembly/', 'src/', 'bench/'])('imports in %s run one way', (folder) => {
  const files = sourcesIn(folder);
  expect(files.flatMap(importsOf)).not.toEqual([]);
  const faults = files.flatMap((file) => {
    const home = Object.keys(MAY_IMPORT).find((place) => holds(place, file));
    if (!home) return `${file} is in no known place`;
    return importsOf(file)
      .filter((imported) => ![home, ...MAY_IMPORT[home]].some((place) => holds(place, imported)))
      .map((imported) => `${file} imports ${imported}`);
  });
  expect(faults).toEqual([]);
});

/** The files that are left after those with no import from the rest have been taken away, again and again. */
function filesInCircles(folder: string): string[] {
  const left = new Map(sourcesIn(folder).map((file) => [file, importsOf(file)]));
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const [file, imports] of left) if (!imports.some((imported) => left.has(imported))) left.delete(file);
  }
  return [...left.keys()];
}

test.each(['src/device/', 'assembly/texture/'])('no files in %s import one another in a circle', (folder) => {
  expect(filesInCircles(folder)).toEqual([]);
});
