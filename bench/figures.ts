// What the benchmarks report: tables of figures, each with the rounds that it comes from.

export type Unit = 'ms' | '×' | '%' | 'MB' | 'kB';

export interface Figure {
  unit: Unit;
  median: number;
  low: number;
  high: number;
  rounds: number[];
}

/** Figures by column. */
export type Row = Record<string, Figure>;

export interface Table {
  /** Its key in results.json, if that is not its section's name. */
  name?: string;
  title: string;
  rows: Record<string, Row>;
  /** Its times are those of rivals at one task, and go in the chart. */
  isRace?: boolean;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function figure(unit: Unit, ...rounds: number[]): Figure {
  return { unit, median: median(rounds), low: Math.min(...rounds), high: Math.max(...rounds), rounds };
}

/** Divides round by round, so that a slow spell of the machine cancels. */
export function ratio(dividend: Figure, divisor: Figure): Figure {
  return figure('×', ...dividend.rounds.map((value, round) => value / divisor.rounds[round]));
}

/** Adds a column for each pair whose two sides were measured. */
export function withRatios(row: Row, pairs: [dividend: string, divisor: string][]): Row {
  const measured = pairs.filter(([dividend, divisor]) => dividend !== divisor && row[dividend] && row[divisor]);
  const ratios = measured.map(([a, b]) => [`${a} ÷ ${b}`, ratio(row[a], row[b])] as const);
  return { ...row, ...Object.fromEntries(ratios) };
}

/** Adds a row with the geometric mean of each ratio, taken round by round. */
export function withGeometricMean(rows: Table['rows']): Table['rows'] {
  const all = Object.values(rows);
  const means: Row = {};
  for (const [column, { unit, rounds }] of Object.entries(all[0] ?? {})) {
    if (unit !== '×') continue;
    const logSum = (round: number) => all.reduce((sum, row) => sum + Math.log(row[column].rounds[round]), 0);
    means[column] = figure('×', ...rounds.map((_, round) => Math.exp(logSum(round) / all.length)));
  }
  return all.length > 1 ? { ...rows, [`geometric mean of ${all.length}`]: means } : rows;
}
