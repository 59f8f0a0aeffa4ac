// Compiled programs: their speed against llvmpipe, and how long compiling takes.
import { compileProgram } from 'rastrum/glsl';
import { figure, withGeometricMean, withRatios } from '../figures.js';
import { race, timeFrames } from '../race.js';
import { openRastrum } from '../renderers/rastrum.js';
import { shaded, throughPrograms } from '../shaders/programs.js';
import { stillLife } from '../shaders/still-life.js';
import { WORKLOADS } from '../workloads.js';
import { raceJob } from './native.js';
import { measureEach, type Section } from './section.js';

const JOBS = { ...WORKLOADS, shaded };
const COMPILES_IN_A_TURN = 5;

export const glsl: Section = async ({ workloads, effort }) => ({
  title: 'Workloads at 1920×1080 through GLSL programs, in Node',
  isRace: true,
  rows: withGeometricMean(
    await measureEach([...workloads, 'shaded' as const], (name) => raceJob(throughPrograms(JOBS[name]()), effort)),
  ),
});

export const glslCompile: Section = async ({ effort }) => {
  const drawer = await openRastrum(shaded(), 1);
  let compiled = 0;
  async function timeCompile(): Promise<number> {
    const source = stillLife(1 + compiled++ / 1000);
    const start = performance.now();
    const program = await compileProgram(drawer.raster, source);
    const elapsed = performance.now() - start;
    program.dispose();
    return elapsed;
  }
  async function compileTurn(): Promise<number[]> {
    const times: number[] = [];
    while (times.length < COMPILES_IN_A_TURN) times.push(await timeCompile());
    return times;
  }

  try {
    const first = figure('ms', await timeCompile());
    await timeFrames(drawer, effort);
    const row = await race({ compile: compileTurn, 'shaded frame': () => timeFrames(drawer, effort) }, effort.rounds);
    const lines = stillLife().fragment.split('\n').length;
    return {
      title: 'Compiling a program, beside a frame on one thread',
      rows: { [`${lines} lines`]: withRatios({ 'first compile': first, ...row }, [['compile', 'shaded frame']]) },
    };
  } finally {
    await drawer.close();
  }
};
