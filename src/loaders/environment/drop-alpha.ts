import type { EnvironmentMap } from 'rastrum';

/** Packs rgba into rgb where it lies, since a panorama may take gigabytes. No light is negative or infinite. */
export function dropAlpha({ width, height, data }: EnvironmentMap & { data: Float32Array }): EnvironmentMap {
  let to = 0;
  for (let from = 0; from < data.length; from++)
    if (from % 4 < 3) data[to++] = data[from] > 0 && data[from] < Infinity ? data[from] : 0;
  return { width, height, data: data.subarray(0, to) };
}
