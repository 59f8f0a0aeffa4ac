/** Up to `most` of the numbers below `count`, ascending. They are evenly spread, but in step with no pattern of a file's. */
export function samplePlaces(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, place) => place);
  let state = 1;
  return Array.from({ length: most }, (_, i) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const [first, end] = [Math.floor((i * count) / most), Math.floor(((i + 1) * count) / most)];
    return first + Math.floor((state / 2 ** 32) * (end - first));
  });
}
