/** To 0..1. What is not a number gives 0. */
export const clamp = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);
