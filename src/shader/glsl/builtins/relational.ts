// Comparisons of vectors, and vectors of booleans.
import { type ScalarKind, numeric } from '../types.js';
import { alike, componentwise, instruction, overload, vectorsOf, withScalar } from './definition.js';
import type { Definition, Definitions } from './definition.js';

const comparing = (...kinds: ScalarKind[]) =>
  vectorsOf(...kinds).map((type) => overload(withScalar(type, 'bool'), type, type));

const ordering = (test: 'lt' | 'le' | 'gt' | 'ge') =>
  componentwise(comparing('float', 'int', 'uint'), {
    float: instruction(`f32x4.${test}`),
    int: instruction(`i32x4.${test}_s`),
    uint: instruction(`i32x4.${test}_u`),
  });

function equality(test: 'eq' | 'ne'): Definition {
  const ofBits = instruction(`i32x4.${test}`);
  const formulas = { float: instruction(`f32x4.${test}`), int: ofBits, uint: ofBits, bool: ofBits };
  return componentwise(comparing('float', 'int', 'uint', 'bool'), formulas);
}

const joining = (join: 'and' | 'or'): Definition => ({
  overloads: vectorsOf('bool').map((type) => overload(numeric('bool'), type)),
  lower: (math, [vector]) => [vector.reduce((joined, next) => math[join](joined, next))],
});

export const RELATIONAL: Definitions = {
  lessThan: ordering('lt'),
  lessThanEqual: ordering('le'),
  greaterThan: ordering('gt'),
  greaterThanEqual: ordering('ge'),
  equal: equality('eq'),
  notEqual: equality('ne'),
  any: joining('or'),
  all: joining('and'),
  not: componentwise(alike(vectorsOf('bool'), 1), instruction('v128.not')),
};
