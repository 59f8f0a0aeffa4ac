/**
 * Returns once a word no longer has this value, or after so many looks. The same loop in JavaScript would have the
 * engine optimise it, and take a core from the first frame for that.
 */
export function spinWhile(address: usize, value: i32, looks: i32): void {
  while (looks-- > 0 && atomic.load<i32>(address) == value);
}
