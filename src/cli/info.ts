import { loadModel } from 'rastrum/loaders';
import { type Summary, summarize } from './summary.js';
import { fail, nameOf, plainText, warn } from './terminal.js';
import { withTimeout } from './timeout.js';

export interface InfoOptions {
  json?: boolean;
  scene?: number;
  allowOutside?: boolean;
  memoryLimit?: number;
  timeout?: number;
}

const LABEL_WIDTH = 12;

export async function info(file: string, { json, timeout, ...options }: InfoOptions): Promise<void> {
  try {
    const model = await withTimeout(timeout, (signal) => loadModel(file, { ...options, signal }));
    const summary = summarize(nameOf(file), model);
    for (const warning of summary.warnings) warn(file, warning);
    const lines = json ? JSON.stringify(summary, null, 2).split('\n') : describe(summary);
    // The escapes of plain text are JSON's too.
    process.stdout.write(`${lines.map(plainText).join('\n')}\n`);
  } catch (error) {
    fail(error, file);
  }
}

const rounded = (value: number): string => String(Number(value.toPrecision(6)));
const counted = (count: number): string[] => (count > 0 ? [count.toLocaleString('en')] : []);
/** With the number that `--camera` and `--animation` take. */
const entry = (number: number, name: string, detail: string) => `${number}: ${name && `${name} `}(${detail})`;

function describe(summary: Summary): string[] {
  const { bounds } = summary;
  const rows = {
    File: [summary.file],
    Format: [summary.format],
    Vertices: counted(summary.vertices),
    Triangles: counted(summary.triangles),
    Lines: counted(summary.lines),
    Points: counted(summary.points),
    Size: bounds ? [bounds.size.map(rounded).join(' x ')] : [],
    Bounds: bounds ? [`${bounds.min.map(rounded).join()} to ${bounds.max.map(rounded).join()}`] : [],
    Materials: counted(summary.materials.length),
    Variants: summary.variants,
    Textures: summary.textures.map(({ width, height }) => `${width}x${height}`),
    Cameras: summary.cameras.map(({ name, type }, i) => entry(i, name, type)),
    Lights: summary.lights.map(({ name, type }, i) => entry(i, name, type)),
    Skins: summary.skins.map(({ joints }) => `${joints} joints`),
    Animations: summary.animations.map(({ name, duration }, i) => entry(i, name, `${rounded(duration)} s`)),
  };
  return Object.entries(rows).flatMap(([label, values]) =>
    values.map((value, i) => (i === 0 ? label : '').padEnd(LABEL_WIDTH) + value),
  );
}
