// Functions of matrices, whose components are listed by columns.
import { remembered } from '../../../common/memoize.js';
import type { Node } from '../../ir/node.js';
import { numeric } from '../types.js';
import type { Arithmetic } from './arithmetic.js';
import { type Definitions, FLOAT, alike, asNumeric, componentwise, instruction, overload } from './definition.js';

const MATRICES = [2, 3, 4].flatMap((rows) => [2, 3, 4].map((columns) => numeric('float', rows, columns)));
const SQUARES = MATRICES.filter(({ rows, columns }) => rows === columns);

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const without = (list: readonly number[], item: number) => list.filter((other) => other !== item);

/** Gives the determinant of any choice of rows and columns, by Laplace's expansion. Each is computed once. */
function minorsOf(math: Arithmetic, matrix: readonly Node[]) {
  const size = Math.sqrt(matrix.length);
  const known = new Map<string, Node>();
  return function minor(rows: readonly number[], columns: readonly number[]): Node {
    const entry = (row: number) => matrix[columns[0] * size + row];
    if (rows.length === 1) return entry(rows[0]);
    return remembered(known, [...rows, ...columns].join(''), () =>
      rows
        .map((row) => math.mul(entry(row), minor(without(rows, row), columns.slice(1))))
        .reduce((sum, term, i) => (i % 2 ? math.sub(sum, term) : math.add(sum, term))),
    );
  };
}

export const MATRIX: Definitions = {
  matrixCompMult: componentwise(alike(MATRICES, 2), instruction('f32x4.mul')),
  outerProduct: {
    overloads: MATRICES.map((type) => overload(type, numeric('float', type.rows), numeric('float', type.columns))),
    lower: (math, [column, row]) => row.flatMap((factor) => column.map((component) => math.mul(component, factor))),
  },
  transpose: {
    overloads: MATRICES.map((type) => overload(numeric('float', type.columns, type.rows), type)),
    lower(_, [matrix], [type]) {
      const { rows, columns } = asNumeric(type);
      return upTo(rows).flatMap((row) => upTo(columns).map((column) => matrix[column * rows + row]));
    },
  },
  determinant: {
    overloads: SQUARES.map((type) => overload(FLOAT, type)),
    lower(math, [matrix], [type]) {
      const all = upTo(asNumeric(type).rows);
      return [minorsOf(math, matrix)(all, all)];
    },
  },
  inverse: {
    overloads: alike(SQUARES, 1),
    lower(math, [matrix], [type]) {
      const all = upTo(asNumeric(type).rows);
      const minor = minorsOf(math, matrix);
      const scale = math.div(1, minor(all, all));
      const signedScales = [scale, math.onFloats('f32x4.neg', scale)];
      return all.flatMap((column) =>
        all.map((row) => math.mul(minor(without(all, column), without(all, row)), signedScales[(row + column) % 2])),
      );
    },
  },
};
