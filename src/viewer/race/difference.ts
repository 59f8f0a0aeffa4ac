import { wrongColors } from '../../../bench/compare.js';

const GAIN = 32;
/** Rounding alone moves a channel by this much. */
const TOLERANCE = 2;

/** Black where two RGBA8 pictures agree, and brighter the more they differ. */
export function amplifyDifference(first: Uint8Array, second: Uint8Array): Uint8Array {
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

export function describeDifference(baseline: Uint8Array, single: Uint8Array, threaded?: Uint8Array): string {
  const wrong = shareOfPixels(wrongColors(single, baseline, TOLERANCE));
  const summary = `JavaScript against WebAssembly, ${GAIN} times brighter. ${wrong} differ by more than ${TOLERANCE} levels of 255.`;
  if (!threaded) return summary;
  return `${summary} ${shareOfPixels(wrongColors(threaded, single, 0))} differ between one thread and all.`;
}
