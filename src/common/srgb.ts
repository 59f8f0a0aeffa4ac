/** Uses no `Math.pow`, whose last digits differ between JavaScript engines. */
export function srgbToLinear(value: number): number {
  if (!(value > 0)) return 0;
  if (value >= 1) return 1;
  if (value <= 0.04045) return value / 12.92;
  // x^2.4 is x² times the fifth root of x², which Newton's method finds from x^(3/8).
  const x = (value + 0.055) / 1.055;
  const fourthRoot = Math.sqrt(Math.sqrt(x));
  let root = fourthRoot * Math.sqrt(fourthRoot);
  for (let step = 0; step < 3; step++) root = (4 * root + (x * x) / (root * root * root * root)) / 5;
  return x * x * root;
}
