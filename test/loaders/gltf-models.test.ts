import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadGltf } from './gltf-file.js';

const FOLDER = fileURLToPath(new URL('../../../shared/models/gltf', import.meta.url));
const isPresent = existsSync(FOLDER);
if (!isPresent) process.stderr.write('Sample glTF tests skipped: ../shared/models is absent.\n');
const names = isPresent ? readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }) : [];

describe.skipIf(!isPresent)('sample glTF models', () => {
  it('are found', () => expect(names.length).toBeGreaterThan(0));

  it.each(names.filter((name) => /\.(gltf|glb)$/.test(name)))('%s loads with all its textures', async (name) => {
    const read = (reference: string) => readFile(join(FOLDER, dirname(name), reference));
    const { parts, warnings } = await loadGltf(await readFile(join(FOLDER, name)), { read });
    expect(parts.length).toBeGreaterThan(0);
    expect(warnings.filter((line) => !line.startsWith('the extension'))).toEqual([]);
  });
});
