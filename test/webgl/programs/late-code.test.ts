// A program's code is emitted when its first pass runs, and not inside the draw.
import { expect, test, vi } from 'vitest';
import { drawFullViewport, expectError, expectNoError, openWebGL2, readPixel } from '../support.js';
import { WHITE, paint } from './support.js';

const TOO_LARGE = [
  `uniform int i;
   float pick() { mat4 ${Array.from({ length: 40 }, (_, n) => `a${n}[1000]`).join(', ')}; float sum = 0.0;
     ${Array.from({ length: 40 }, (_, n) => `a${n}[i][0].x = 1.0; sum += a${n}[i + 1][0].x;`).join('')} return sum; }`,
  'pick(), 1, 1, 1',
];

test('a program that is deleted before its draw has run still draws', () => {
  const gl = openWebGL2();
  const program = paint(gl, '', '1');
  drawFullViewport(gl);
  gl.useProgram(null);
  gl.deleteProgram(program);
  expect(readPixel(gl)).toEqual(WHITE);
  expectNoError(gl);
});

test('the error of a program that is too large is there right after its draw', () => {
  const gl = openWebGL2();
  paint(gl, ...TOO_LARGE);
  expectError(gl, 'INVALID_OPERATION', () => drawFullViewport(gl));
  expectError(gl, 'INVALID_OPERATION', () => drawFullViewport(gl));
});

test('a program that is too large draws nothing, says why, and leaves the draws around it alone', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const gl = openWebGL2();
  paint(gl, '', '0, 1, 0, 1');
  drawFullViewport(gl);
  paint(gl, ...TOO_LARGE);
  drawFullViewport(gl);
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(1, 0, 1, 1);
  paint(gl, '', '1');
  drawFullViewport(gl);
  expect([readPixel(gl), readPixel(gl, 1)]).toEqual([[0, 255, 0, 255], WHITE]);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('arrays have more than'));
  expect(gl.getError()).toBe(gl.INVALID_OPERATION);
  warn.mockRestore();
});
