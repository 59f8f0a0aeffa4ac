// WEBGL_multi_draw: many ranges in one call. If one of them is wrong, none is drawn.
import { call, type CallGroup } from '../api/call.js';
import { invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLint, GLsizei, GLuint64, Int32List } from '../api/idl.js';
import { INSTANCED_ARRAYS } from '../buffers/attributes.js';
import type { Context } from '../context/context.js';

/** A list, and where to start in it. */
type Column = readonly [list: ArrayLike<number>, start: number];

const cell = (column: Column | undefined, row: number): number => (column ? GLint(column[0][column[1] + row]) : 1);

function multiDraw(
  { draw, programs }: Context,
  mode: number,
  indexType: number | undefined,
  rows: number,
  firsts: Column,
  counts: Column,
  instances?: Column,
): void {
  if (rows < 0) invalidValue('the number of draws is negative');
  for (const column of [firsts, counts, instances]) {
    if (column && column[1] + rows > column[0].length) invalidOperation('the draws reach past the end of a list');
  }
  draw.describe(mode, indexType);
  for (let row = 0; row < rows; row++) draw.checkSigns(cell(firsts, row), cell(counts, row), cell(instances, row));
  draw.checkState(instances !== undefined);
  for (let row = 0; row < rows; row++) draw.checkRange(cell(firsts, row), cell(counts, row), cell(instances, row));
  try {
    for (let row = 0; row < rows; row++) {
      programs.drawId = row;
      draw.submit(cell(firsts, row), cell(counts, row), cell(instances, row));
    }
  } finally {
    programs.drawId = 0;
  }
}

const COLUMN = [Int32List, GLuint64] as const;

export const MULTI_DRAW: CallGroup = {
  extensions: [
    {
      name: 'WEBGL_multi_draw',
      versions: [1, 2],
      implies: [INSTANCED_ARRAYS],
      calls: {
        multiDrawArraysWEBGL: call(
          [GLenum, ...COLUMN, ...COLUMN, GLsizei],
          (context, mode, firsts, firstsAt, counts, countsAt, rows) =>
            multiDraw(context, mode, undefined, rows, [firsts, firstsAt], [counts, countsAt]),
        ),
        multiDrawElementsWEBGL: call(
          [GLenum, ...COLUMN, GLenum, ...COLUMN, GLsizei],
          (context, mode, counts, countsAt, type, offsets, offsetsAt, rows) =>
            multiDraw(context, mode, type, rows, [offsets, offsetsAt], [counts, countsAt]),
        ),
        multiDrawArraysInstancedWEBGL: call(
          [GLenum, ...COLUMN, ...COLUMN, ...COLUMN, GLsizei],
          (context, mode, firsts, firstsAt, counts, countsAt, copies, copiesAt, rows) =>
            multiDraw(context, mode, undefined, rows, [firsts, firstsAt], [counts, countsAt], [copies, copiesAt]),
        ),
        multiDrawElementsInstancedWEBGL: call(
          [GLenum, ...COLUMN, GLenum, ...COLUMN, ...COLUMN, GLsizei],
          (context, mode, counts, countsAt, type, offsets, offsetsAt, copies, copiesAt, rows) =>
            multiDraw(context, mode, type, rows, [offsets, offsetsAt], [counts, countsAt], [copies, copiesAt]),
        ),
      },
    },
  ],
};
