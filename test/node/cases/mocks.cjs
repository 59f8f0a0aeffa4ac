// With jest-canvas-mock among the set-up files.
/* global test, expect, jest, document, HTMLCanvasElement, process */

test('the 2D context is a mock, or once that is reset a real one', () => {
  const painter = document.createElement('canvas').getContext('2d');
  expect(jest.isMockFunction(painter.fillRect)).toBe(!process.env.RESETS_MOCKS);
});

test('a spy can take WebGL away', () => {
  const spy = jest.spyOn(HTMLCanvasElement.prototype, 'getContext').mockReturnValue(null);
  expect(document.createElement('canvas').getContext('webgl')).toBe(null);
  spy.mockRestore();
  expect(document.createElement('canvas').getContext('webgl')).not.toBe(null);
});
