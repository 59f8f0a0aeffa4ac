import { basename } from 'node:path';
import type { Row, Table } from '../figures.js';
import type { Effort } from '../race.js';
import type { UnorderedName, WorkloadName } from '../workloads.js';

export interface Run {
  effort: Effort;
  workloads: WorkloadName[];
  unordered: UnorderedName[];
  /** Absolute paths of glTF files. */
  models: string[];
  /** The absolute path of a panorama, unless one is to be generated. */
  environment?: string;
  /** Other people's pages: a folder, and what their paths must match. */
  pages?: { folder: string; pattern: RegExp };
  /** A folder that is removed after the run. */
  scratch: string;
}

/** Returns a table, several, or nothing when the peer that it needs is absent. */
export type Section = (run: Run) => Promise<Table | Table[] | undefined>;

/** Says what failed, and makes the run end with an error once everything else has been measured. */
export function reportFailure(what: string, error: unknown): void {
  console.error(`${what} failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}

/** Measures one item after another. One that fails has no row. */
export async function measureEach<Item extends string>(
  items: Item[],
  measure: (item: Item) => Row | Promise<Row>,
): Promise<Table['rows']> {
  const rows: Table['rows'] = {};
  for (const item of items) {
    const fileName = basename(item);
    try {
      rows[fileName in rows ? item : fileName] = await measure(item);
    } catch (error) {
      reportFailure(item, error);
    }
  }
  return rows;
}
