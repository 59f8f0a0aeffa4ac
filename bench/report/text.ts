import type { Figure, Table } from '../figures.js';
import { distinct } from '../job.js';

export function formatValue({ median, unit }: Figure): string {
  const digits = unit === '×' || median < 10 ? 2 : median < 1000 ? 1 : 0;
  return `${median.toFixed(digits)}${unit === '×' || unit === '%' ? '' : ' '}${unit}`;
}

/** The spread is half of the rounds' range, as a share of their median. */
export function formatFigure(figure: Figure): string {
  const { median, low, high, rounds } = figure;
  return formatValue(figure) + (rounds.length > 1 ? ` ±${Math.round((50 * (high - low)) / median)}%` : '');
}

function formatColumns(rows: Table['rows'], columns: string[]): string {
  const body = Object.entries(rows)
    .filter(([, row]) => columns.some((column) => column in row))
    .map(([name, row]) => [name, ...columns.map((column) => (column in row ? formatFigure(row[column]) : ''))]);
  const lines = [['', ...columns], ...body];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const pad = (cell: string, column: number) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]));
  return lines.map((cells) => cells.map(pad).join('   ').trimEnd()).join('\n');
}

const MAX_COLUMNS_WITH_RATIOS = 6;

export function formatTable({ title, rows }: Table): string {
  const cells = Object.values(rows).flatMap((row) => Object.entries(row));
  const columns = distinct(cells.map(([column]) => column));
  const ratios = distinct(cells.filter(([, { unit }]) => unit === '×').map(([column]) => column));
  const isWide = ratios.length > 0 && columns.length > MAX_COLUMNS_WITH_RATIOS;
  const blocks = isWide ? [columns.filter((column) => !ratios.includes(column)), ratios] : [columns];
  return `${title}\n${blocks.map((block) => formatColumns(rows, block)).join('\n\n')}`;
}
