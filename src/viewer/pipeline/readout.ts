import { viewportMatrix } from 'rastrum';
import { element } from '../shared/shell.js';
import type { Stage } from './stage.js';
import { fixed, row } from './widgets.js';

const PLANE_NAMES = ['left', 'right', 'bottom', 'top', 'near', 'far'];
const SPACES = ['Model', 'World', 'Eye', 'Clip', 'Normalized', 'Window'];
const ON_PLANE = 1e-9;
const FOUR = [0, 1, 2, 3];

const cells = (texts: string[]) => texts.map((text) => element('td', {}, text));

function table(caption: string, rows: Node[]) {
  return element('table', {}, element('caption', {}, caption), element('tbody', {}, ...rows));
}

export function coordinatesTable({ traces }: Stage) {
  const { model, world, eye, clip, normalized, window } = traces[0];
  const rows = [[...model, 1], [...world, 1], [...eye, 1], clip, normalized, window].map((point, index) => {
    const texts = FOUR.map((axis) => (axis < point.length ? fixed(point[axis]) : ''));
    return element('tr', {}, element('th', { scope: 'row' }, SPACES[index]), ...cells(texts));
  });
  return table('The red vertex in each space: x, y, z and w', rows);
}

export function matrixTables({ modelMatrix, camera, viewport }: Stage) {
  const matrixTable = (caption: string, matrix: ArrayLike<number>) =>
    table(
      caption,
      FOUR.map((line) => element('tr', {}, ...cells(FOUR.map((column) => fixed(matrix[4 * column + line]))))),
    );
  return row(
    'matrices',
    matrixTable('Model matrix: model → world', modelMatrix),
    matrixTable('View matrix: world → eye', camera.view),
    matrixTable('Projection matrix: eye → clip', camera.projection),
    matrixTable('Viewport matrix: normalized → window', viewportMatrix(viewport)),
  );
}

export function describeClipping({ traces, planes, clipped }: Stage): string {
  const vertex = `The red vertex is ${traces[0].inside ? 'inside' : 'outside'} the view volume.`;
  const count = clipped.corners.length;
  if (count < 3) return `${vertex} The whole triangle is outside, and is dropped.`;
  const crossed = PLANE_NAMES.filter((_, index) => {
    const [a, b, c, d] = planes[index];
    const height = ([x, y, z]: readonly number[]) => a * x + b * y + c * z + d;
    // What one plane would cut off, another may have taken already. Only one that holds an edge shapes the result.
    const holdsEdge = clipped.corners.filter((corner) => Math.abs(height(corner)) < ON_PLANE).length > 1;
    return holdsEdge && traces.some(({ world }) => height(world) < 0);
  });
  if (crossed.length === 0) return `${vertex} The triangle needs no clipping.`;
  const cutters = `${new Intl.ListFormat('en').format(crossed)} ${crossed.length > 1 ? 'planes' : 'plane'}`;
  const triangles = count > 3 ? `${count - 2} triangles` : 'one triangle';
  return `${vertex} The triangle is cut by the ${cutters}, leaving ${count} corners, drawn as ${triangles}.`;
}
