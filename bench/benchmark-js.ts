import Benchmark from 'benchmark';
import type { Timer } from './race.js';

/** So short that a sample is one frame, as it is for the peers that time themselves. */
const SAMPLE_SECONDS = 1e-6;

/** Times a turn with Benchmark.js. */
export const timeWithBenchmarkJs: Timer = (drawer, { frames, seconds }) =>
  new Promise((resolve, reject) => {
    const drawThen = async (deferred: Benchmark.Deferred) => {
      await drawer.drawFrame();
      deferred.resolve();
    };
    const benchmark: Benchmark = new Benchmark({
      defer: true,
      delay: 0,
      minSamples: frames,
      minTime: SAMPLE_SECONDS,
      maxTime: seconds,
      fn(deferred: Benchmark.Deferred) {
        drawThen(deferred).catch(reject);
      },
      onComplete: () => resolve(benchmark.stats.sample.map((sample) => sample * 1000)),
    });
    benchmark.run();
  });
