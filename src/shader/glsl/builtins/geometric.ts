// Lengths, products and reflections of vectors.
import type { Node } from '../../ir/node.js';
import { numeric } from '../types.js';
import type { Arithmetic } from './arithmetic.js';
import { type Definitions, FLOAT, FLOATS, alike, overload } from './definition.js';

const TWO_TO_SCALAR = FLOATS.map((type) => overload(FLOAT, type, type));

const lengthOf = (math: Arithmetic, vector: readonly Node[]) =>
  vector.length === 1 ? math.abs(vector[0]) : math.sqrt(math.dot(vector, vector));

export const GEOMETRIC: Definitions = {
  length: { overloads: FLOATS.map((type) => overload(FLOAT, type)), lower: (math, [x]) => [lengthOf(math, x)] },
  distance: {
    overloads: TWO_TO_SCALAR,
    lower(math, [from, to]) {
      const difference = from.map((component, i) => math.sub(component, to[i]));
      return [lengthOf(math, difference)];
    },
  },
  dot: { overloads: TWO_TO_SCALAR, lower: (math, [a, b]) => [math.dot(a, b)] },
  cross: {
    overloads: alike([numeric('float', 3)], 2),
    lower(math, [a, b]) {
      const area = (i: number, j: number) => math.sub(math.mul(a[i], b[j]), math.mul(b[i], a[j]));
      return [area(1, 2), area(2, 0), area(0, 1)];
    },
  },
  normalize: {
    overloads: alike(FLOATS, 1),
    lower(math, [vector]) {
      const length = lengthOf(math, vector);
      if (vector.length === 1) return [math.div(vector[0], length)];
      const scale = math.div(1, length);
      return vector.map((component) => math.mul(component, scale));
    },
  },
  faceforward: {
    overloads: alike(FLOATS, 3),
    lower(math, [normal, incident, reference]) {
      const flip = math.onFloats('f32x4.ge', math.dot(reference, incident), 0);
      return normal.map((component) => math.timesSignOf(component, flip));
    },
  },
  reflect: {
    overloads: alike(FLOATS, 2),
    lower(math, [incident, normal]) {
      const twice = math.mul(math.dot(normal, incident), 2);
      return incident.map((component, i) => math.sub(component, math.mul(twice, normal[i])));
    },
  },
  refract: {
    overloads: FLOATS.map((type) => overload(type, type, type, FLOAT)),
    lower(math, [incident, normal, [ratio]]) {
      const cosine = math.dot(normal, incident);
      const outSquared = math.sub(1, math.mul(math.mul(ratio, ratio), math.sub(1, math.mul(cosine, cosine))));
      const passes = math.onFloats('f32x4.ge', outSquared, 0);
      const bend = math.add(math.mul(ratio, cosine), math.sqrt(outSquared));
      return incident.map((component, i) =>
        math.where(passes, math.sub(math.mul(ratio, component), math.mul(bend, normal[i]))),
      );
    },
  },
};
