import { CORES } from '../environment.js';
import { figure } from '../figures.js';
import { timeFrames } from '../race.js';
import { openRastrum } from '../renderers/rastrum.js';
import { WORKLOADS } from '../workloads.js';
import { measureEach, type Section } from './section.js';

const STEADY_FRAMES = 10;

export const memory: Section = async ({ workloads }) => ({
  title: `Linear memory on ${CORES} threads`,
  rows: await measureEach(workloads, async (name) => {
    const drawer = await openRastrum(WORKLOADS[name]());
    try {
      await drawer.drawFrame();
      const first = drawer.raster.memoryBytes;
      await timeFrames(drawer, { frames: STEADY_FRAMES, seconds: 0 });
      // Linear memory never shrinks, so its last size is its peak.
      const peak = drawer.raster.memoryBytes;
      return {
        'first frame': figure('MB', first / 1e6),
        peak: figure('MB', peak / 1e6),
        [`growth in ${STEADY_FRAMES} more frames`]: figure('kB', (peak - first) / 1e3),
      };
    } finally {
      await drawer.close();
    }
  }),
});
