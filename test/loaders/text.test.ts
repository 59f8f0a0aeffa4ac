import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FRONT, openStage } from '../scene/stage.js';
import {
  OBJ,
  PLY,
  STL,
  TRIANGLE,
  binaryPly,
  binaryStl,
  bytesOf,
  cornersOf,
  loadFiles,
  partsOf,
} from './small-files.js';

const SPELLINGS: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t '),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  exponents: (text) => text.replace('1.5', '+15.E-001'),
  'no last line ending': (text) => text.trimEnd(),
};

describe.each([
  ['obj', OBJ],
  ['stl', STL],
  ['ply', PLY],
])('%s is known by its content', (format, text) => {
  test('but UTF-16 without a mark is refused by name', async () => {
    await expect(loadFiles({ [`a.${format}`]: Buffer.from(text, 'utf16le') })).rejects.toThrow(
      /UTF-16.*save it as UTF-8/,
    );
  });

  test.each(Object.keys(SPELLINGS))('with %s', async (spelling) => {
    const model = await loadFiles({ download: SPELLINGS[spelling](text) });
    expect([model.format, cornersOf(partsOf(model)[0])]).toEqual([format, TRIANGLE]);
  });
});

test('numbers are read as the language reads them', async () => {
  const property = fc.asyncProperty(fc.float({ min: -6e4, max: 6e4, noNaN: true }), async (value) => {
    const [part] = partsOf(
      await loadFiles({ 'a.obj': `v ${value} ${value.toExponential(8)} ${value.toPrecision(30)}` }),
    );
    expect(cornersOf(part)[0].map((read) => read === value)).toEqual([true, true, true]);
  });
  await fc.assert(property);
});

const RICH_OBJ = `mtllib a.mtl\nusemtl m\ns 1\n${OBJ}v 1 1 0 1 0 0\nvt 0 1\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1 4/1/1\nl 1 2\np -1\n#MRGB ff102030\nnewmtl n\nd 0\nusemtl n\nf 3/2 2/2 1/2\n`;
const MTL = 'newmtl m\nKd 1 0 0\nNs 10\nd 0.5\nKe 0 0 1\nmap_Kd -o 1 2 -s 3 a.png\n';

test.each([
  ['a.obj', RICH_OBJ],
  ['a.mtl', MTL],
  ['a.stl', STL],
  ['a.stl', binaryStl()],
  ['a.ply', PLY],
  ['a.ply', binaryPly('big')],
])('a damaged %s draws, or is refused in one line (%#)', async (name, content) => {
  const { draw, renderer } = await openStage(8);
  const insertion = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('-', '9999999999', 'e99', 'nan', '\n', ' ', '/', '\\').map(bytesOf),
  );
  const edits = fc.array(fc.tuple(fc.nat(content.length), fc.nat(4), insertion), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = [...bytesOf(content)];
    for (const [start, length, inserted] of changes) bytes.splice(start, length, ...inserted);
    const files = { 'a.obj': RICH_OBJ, 'a.mtl': MTL, [name]: Uint8Array.from(bytes) };
    const result = await loadFiles(files, { name: name.replace('mtl', 'obj') }).catch((error: Error) => error);
    if (result instanceof Error) {
      expect(result.message).toMatch(/^a\.\w+: .+$/);
      expect(result.cause).not.toBeInstanceOf(TypeError);
      expect(result.message).not.toMatch(/DataView|array length|allocation/);
    } else {
      await draw(result.scene, FRONT);
      renderer.release();
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.RASTRUM_FUZZ_RUNS ?? 300) });
});
