// Runs one race, or draws its frame once. The page ends this worker afterwards, and its threads and memory go with it.
import { wrongColors } from '../../../bench/compare.js';
import { median } from '../../../bench/figures.js';
import { type Turn, timeFrames } from '../../../bench/race.js';
import { WORKLOADS } from '../../../bench/workloads.js';
import { messageOf } from '../shared/shell.js';
import { type Entry, type Lane, type Report, lanesFor } from './messages.js';
import { type Runner, openRunner } from './runners.js';

const ROUNDS = 3;
const TURN: Turn = { frames: 1, seconds: 0.3 };

interface Entrant {
  lane: Lane;
  runner: Runner;
  color: Uint8Array;
  rounds: number[];
}

const report = (message: Report): void => postMessage(message);

const GAIN = 32;
/** Rounding alone moves a channel by this much. */
const TOLERANCE = 2;

/** Black where two RGBA8 pictures agree, and brighter the more they differ. */
function amplifyDifference(first: Uint8Array, second: Uint8Array): Uint8Array {
  const difference = new Uint8Array(first.length);
  for (let at = 0; at < first.length; at++) {
    difference[at] = at % 4 === 3 ? 255 : Math.min(255, GAIN * Math.abs(first[at] - second[at]));
  }
  return difference;
}

function shareOfPixels(share: number): string {
  if (share === 0) return 'No pixels';
  return share < 0.0001 ? 'Under 0.01% of pixels' : `${(share * 100).toFixed(2)}% of pixels`;
}

function describeDifference(baseline: Uint8Array, single: Uint8Array, threaded?: Uint8Array): string {
  const wrong = shareOfPixels(wrongColors(single, baseline, TOLERANCE));
  const summary = `JavaScript against WebAssembly, ${GAIN} times brighter. ${wrong} differ by more than ${TOLERANCE} levels of 255.`;
  if (!threaded) return summary;
  return `${summary} ${shareOfPixels(wrongColors(threaded, single, 0))} differ between one thread and all.`;
}

async function preview({ workload }: Entry): Promise<void> {
  const job = WORKLOADS[workload]();
  const runner = await openRunner('single', job, 1);
  await runner.drawFrame();
  report({ kind: 'preview', picture: { width: job.width, height: job.height, color: runner.readColor() } });
}

async function race({ workload, threads }: Entry): Promise<void> {
  const job = WORKLOADS[workload]();
  const pictureOf = (color: Uint8Array) => ({ width: job.width, height: job.height, color });

  const entrants: Entrant[] = [];
  for (const lane of lanesFor(threads)) {
    report({ kind: 'progress', step: 'Warming up', lane });
    const runner = await openRunner(lane, job, threads);
    // The first frame compiles, and may take longer than a whole turn.
    await runner.drawFrame();
    const color = runner.readColor();
    report({ kind: 'picture', lane, threads: runner.threads, picture: pictureOf(color) });
    await timeFrames(runner, TURN);
    entrants.push({ lane, runner, color, rounds: [] });
  }

  const [baseline, single, threaded] = entrants.map(({ color }) => color);
  const picture = pictureOf(amplifyDifference(baseline, single));
  report({ kind: 'difference', picture, summary: describeDifference(baseline, single, threaded) });

  for (let round = 0; round < ROUNDS; round++) {
    for (let place = 0; place < entrants.length; place++) {
      // Each round starts with the next entrant, so that none always follows the same one.
      const { lane, runner, rounds } = entrants[(round + place) % entrants.length];
      report({ kind: 'progress', step: `Round ${round + 1} of ${ROUNDS}`, lane });
      rounds.push(median(await timeFrames(runner, TURN)));
      report({ kind: 'time', lane, milliseconds: median(rounds) });
    }
  }
  report({ kind: 'finished' });
}

onmessage = ({ data }: MessageEvent<Entry>) => {
  (data.isPreview ? preview(data) : race(data)).catch((error: unknown) =>
    report({ kind: 'failed', reason: messageOf(error) }),
  );
};
