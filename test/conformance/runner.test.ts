import { createRasterizer } from 'rastrum';
import { afterAll, expect, test } from 'vitest';
import { distinctCases, parseCases } from './cases.js';
import { runCase } from './run-case.js';

const raster = await createRasterizer({ width: 4, height: 4, threads: 1 });
afterAll(() => raster.dispose());

const both = (settings: string, statement: string): string => `
  case sample # A comment.
    version 300 es
    ${settings}
    both ""
      #version 300 es
      precision highp float;
      \${DECLARATIONS}
      void main() {
        \${SETUP}
        ${statement}
        \${OUTPUT}
      }
    ""
  end`;

const run = (text: string) => runCase(raster, parseCases(text, 'file')[0]);

test('reads groups, and counts a repeated case once', () => {
  const sample = both('values { input ivec2 a = ivec2(1, -2); } values { input ivec2 a = [ ivec2(3, 4) ]; }', '');
  const cases = parseCases(`group outer "Text" ${sample} end ${sample} ${both('', '')}`, 'file');
  expect(cases[0].values).toEqual([
    {
      role: 'input',
      type: 'ivec2',
      name: 'a',
      rows: [
        [1, -2],
        [3, 4],
      ],
    },
  ]);
  expect(distinctCases(cases).map(({ name }) => name)).toEqual(['file.outer.sample', 'file.sample']);
  expect(() => parseCases(both('expect luck', ''), 'file')).toThrow('expected an expectation');
});

test.each([
  ['float', '1.5', '-2.0'],
  ['int', '-3', '4'],
  ['bvec2', 'bvec2(true, false)', 'bvec2(true, true)'],
  ['vec2', 'vec2(1.0, 2.0)', 'vec2(1.0, 3.0)'],
  ['mat2x3', 'mat2x3(1, 2, 3, 4, 5, 6)', 'mat2x3(1, 2, 3, 4, 5, 7)'],
])('compares every row of a %s in both stages', async (type, first, second) => {
  const copy = (last: string): string =>
    both(`values { input ${type} a = [${first} | ${second}]; output ${type} b = [${first} | ${last}]; }`, 'b = a;');
  expect(await run(copy(second))).toEqual({ passed: true, notes: [] });
  const { passed, notes } = await run(copy(first));
  expect(passed).toBe(false);
  expect(notes.map((note) => note.split(' drew')[0])).toEqual(['vertex: row 2 of 2', 'fragment: row 2 of 2']);
});

test('gives uniforms to a whole program, and fails one that draws nothing', async () => {
  const program = (statement: string): string => `
    case whole
      version 300 es
      values { uniform float gain = 3.0; output float b = 6.0; }
      vertex "#version 300 es\\n\${VERTEX_DECLARATIONS} void main() { \${VERTEX_OUTPUT} }"
      fragment "#version 300 es\\n\${FRAGMENT_DECLARATIONS} void main() { ${statement} \${FRAGMENT_OUTPUT} }"
    end`;
  expect(await run(program('b = gain * 2.0;'))).toEqual({ passed: true, notes: [] });
  expect((await run(program('b = 6.0; discard;'))).notes[0]).toContain('drew 0 0 255 255');
});

test('a case that must be refused must be refused in both stages', async () => {
  expect((await run(both('expect compile_fail', 'int a = 1.0;'))).passed).toBe(true);
  expect(await run(both('expect compile_fail', 'discard;'))).toEqual({
    passed: false,
    notes: ['fragment: was accepted'],
  });
  expect((await run(both('', 'int a = 1.0;'))).passed).toBe(false);
});
