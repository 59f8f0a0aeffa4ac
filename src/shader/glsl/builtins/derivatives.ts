// Differences across a quad, within each pixel's own row or column.
import { type Definitions, FLOATS, type Formula, alike, componentwise } from './definition.js';

type Lanes = readonly [number, number, number, number];

const OVERLOADS = alike(FLOATS, 1).map((plain) => ({ ...plain, fragmentOnly: true }));

const difference =
  (to: Lanes, from: Lanes): Formula =>
  (math, x) =>
    x.constant === undefined ? math.sub(math.builder.shuffle(x, to), math.builder.shuffle(x, from)) : math.float(0);

const alongX = difference([1, 1, 3, 3], [0, 0, 2, 2]);
const alongY = difference([2, 3, 2, 3], [0, 1, 0, 1]);

export const DERIVATIVES: Definitions = {
  dFdx: componentwise(OVERLOADS, alongX),
  dFdy: componentwise(OVERLOADS, alongY),
  fwidth: componentwise(OVERLOADS, (math, x) => math.add(math.abs(alongX(math, x)), math.abs(alongY(math, x)))),
};
