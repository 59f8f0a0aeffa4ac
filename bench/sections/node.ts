// What a program in Node pays besides its frames: the import, and a file for each picture.
import { decode } from 'fast-png';
import { encodePng } from 'rastrum';
import { renderModel } from 'rastrum/loaders';
import { fromBuild, runNode } from '../environment.js';
import { figure, type Row } from '../figures.js';
import type { Section } from './section.js';

const SIZE = { width: 1280, height: 720 };

function timeImport(rounds: number): Row {
  const runOnce = () => JSON.parse(runNode([fromBuild('scripts/node-import.js')])) as Record<string, number>;
  const runs = Array.from({ length: rounds }, runOnce);
  return Object.fromEntries(Object.keys(runs[0]).map((step) => [step, figure('ms', ...runs.map((run) => run[step]))]));
}

async function timePng(model: string, rounds: number): Promise<Row> {
  const file = await renderModel(model, { ...SIZE, shadows: true });
  const frame = { ...SIZE, color: decode(file).data as Uint8Array };
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await encodePng(frame);
    times.push(performance.now() - start);
  }
  return { encodePng: figure('ms', ...times), file: figure('kB', file.length / 1e3) };
}

export const node: Section = async ({ effort, models }) => ({
  title: 'In Node: the import in a fresh process, and a PNG of a model at 1280×720',
  rows: { 'rastrum/node': timeImport(effort.rounds), PNG: await timePng(models[0], effort.rounds) },
});
