// A frame that looks wrong has no speed: these throw when contestants drew different pictures.
import { compareSilhouettes, countStrays, meanDifference, wrongColors } from './compare.js';
import { figure, type Row } from './figures.js';
import type { Job } from './job.js';

type Pictures = Record<string, Uint8Array>;

const LEVELS = 12;
const MAX_WRONG = 0.005;
/** OpenGL leaves some freedom in which pixels a line covers. */
const MAX_WRONG_WITH_LINES = 0.03;
/** poppygl's viewport is a pixel short, which moves every edge, so only pixels farther off than that count. */
const MAX_STRAYS = 0.005;
/** Where a multisampled edge meets one that is not. */
const HALF_COVERED = 127;

const FAR_LEVELS = 32;

const percent = (share: number) => `${(share * 100).toFixed(2)}%`;

/** Holds every picture against the first. */
export function checkColors(job: Job, pictures: Pictures): void {
  const limit = job.draws.some(({ mesh }) => mesh.mode?.startsWith('line')) ? MAX_WRONG_WITH_LINES : MAX_WRONG;
  const [[firstName, first], ...others] = Object.entries(pictures);
  for (const [name, picture] of others) {
    const wrong = wrongColors(picture, first, LEVELS);
    if (wrong > limit) throw new Error(`${name} and ${firstName} differ in ${percent(wrong)} of their pixels`);
  }
}

/** For whole scenes, in which even the peers differ a little. Holds the first picture against the nearest other. */
export function checkLikeness(pictures: Pictures, limits: { meanLevels: number; farShare: number }): void {
  const [[firstName, first], ...others] = Object.entries(pictures);
  const [{ name, mean, far }] = others
    .map(([name, picture]) => ({
      name,
      mean: meanDifference(first, picture),
      far: wrongColors(first, picture, FAR_LEVELS),
    }))
    .sort((a, b) => a.mean - b.mean);
  if (mean > limits.meanLevels || far > limits.farShare)
    throw new Error(
      `${firstName} and ${name} differ by ${mean.toFixed(2)} levels, and ${percent(far)} of their pixels by over ${FAR_LEVELS}`,
    );
}

/** For renderers that light a model differently. Holds every picture against the first; returns the worst overlap. */
export function checkSilhouettes(width: number, pictures: Pictures): Row {
  const [[firstName, first], ...others] = Object.entries(pictures);
  const overlaps = others.map(([name, picture]) => {
    const { overlap, sharedPixels } = compareSilhouettes(first, picture, HALF_COVERED);
    if (sharedPixels === 0) throw new Error(`the silhouettes of ${name} and ${firstName} have nothing in common`);
    const strays = countStrays(first, picture, width, HALF_COVERED) + countStrays(picture, first, width, HALF_COVERED);
    if (strays / sharedPixels > MAX_STRAYS)
      throw new Error(`the silhouettes of ${name} and ${firstName} differ by ${percent(strays / sharedPixels)}`);
    return overlap;
  });
  return overlaps.length > 0 ? { overlap: figure('%', 100 * Math.min(...overlaps)) } : {};
}
