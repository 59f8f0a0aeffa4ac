// Counts variables as Appendix A of GLSL ES 1.00 does: in a grid of four columns, where nothing is split or turned.
import { type Type, componentCount, elementOf, lengthOf } from '../types.js';

interface Rectangle {
  width: number;
  rows: number;
}

function rectanglesOf(type: Type): Rectangle[] {
  const [element, length] = [elementOf(type), lengthOf(type)];
  if (element.kind === 'struct') {
    const rectangles = element.fields.flatMap((field) => rectanglesOf(field.type));
    return new Array<Rectangle[]>(length).fill(rectangles).flat();
  }
  if (element.kind !== 'numeric') return [{ width: 1, rows: length }];
  // A mat2 is given whole rows.
  const width = element.columns === 2 && element.rows === 2 ? 4 : element.rows;
  return [{ width, rows: length * element.columns }];
}

/** Best fit: takes rows from the smallest gap that has enough, and returns whether one had. */
function fill(gaps: number[], rows: number): boolean {
  let best = -1;
  gaps.forEach((gap, i) => {
    if (gap >= rows && (best < 0 || gap < gaps[best])) best = i;
  });
  if (best >= 0) gaps[best] -= rows;
  return best >= 0;
}

export function fitsInVectors(types: readonly Type[], vectors: number): boolean {
  if (types.reduce((sum, type) => sum + componentCount(type), 0) > 4 * vectors) return false;
  const rectangles = types.flatMap(rectanglesOf).sort((a, b) => b.rows - a.rows);
  const ofWidth = (wanted: number) => rectangles.filter(({ width }) => width === wanted).map(({ rows }) => rows);
  const [fours, threes] = [4, 3].map((width) => ofWidth(width).reduce((sum, rows) => sum + rows, 0));
  const left = vectors - fours - threes;
  if (left < 0) return false;

  // Pairs go down the first two columns, and then up the last two.
  const halves = [left, left];
  for (const rows of ofWidth(2)) {
    const half = halves.findIndex((gap) => gap >= rows);
    if (half < 0) return false;
    halves[half] -= rows;
  }
  const columns = [halves[0], halves[0], halves[1], halves[1] + threes];
  return ofWidth(1).every((rows) => fill(columns, rows));
}
