// Runs one race, or draws its frame once. The page ends this worker afterwards, and its threads and memory go with it.
import { median } from '../../../bench/figures.js';
import { timeFrames, type Turn } from '../../../bench/race.js';
import { WORKLOADS } from '../../../bench/workloads.js';
import { messageOf } from '../shared/message.js';
import { amplifyDifference, describeDifference } from './difference.js';
import { type Entry, type Lane, lanesFor, type Report } from './messages.js';
import { openRunner, type Runner } from './runners.js';

const ROUNDS = 3;
const TURN: Turn = { frames: 1, seconds: 0.3 };

interface Entrant {
  lane: Lane;
  runner: Runner;
  color: Uint8Array;
  rounds: number[];
}

const report = (message: Report): void => postMessage(message);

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
