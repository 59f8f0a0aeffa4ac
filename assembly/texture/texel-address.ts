import { Level } from '../layout';

/** From −1 to the level's size along each axis, the border included. */
@inline export function texelAt(level: Level, x: i32, y: i32): usize {
  return level.texels + <usize>((y + 1) * level.rowBytes + (x + 1) * 4);
}
