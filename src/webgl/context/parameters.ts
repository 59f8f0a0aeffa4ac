// getParameter and getIndexedParameter, which ask whichever subject has the name.
import { call, type Subject } from '../api/call.js';
import { hex } from '../api/enum-map.js';
import { invalidEnum } from '../api/errors.js';
import { GLenum, GLuint } from '../api/idl.js';

function known(name: number, value: unknown): unknown {
  return value === undefined ? invalidEnum(`${hex(name)} is not a parameter of this context`) : value;
}

export function parameterCalls(subjects: readonly Subject[]): Subject {
  const plain = new Map(subjects.flatMap(({ parameters = {} }) => Object.entries(parameters)));
  const indexed = new Map(subjects.flatMap(({ indexedParameters = {} }) => Object.entries(indexedParameters)));
  return {
    both: {
      getParameter: call([GLenum], (context, name) => known(name, plain.get(`${name}`)?.(context)), null),
    },
    webgl2: {
      getIndexedParameter: call(
        [GLenum, GLuint],
        (context, name, index) => known(name, indexed.get(`${name}`)?.(context, index)),
        null,
      ),
    },
  };
}
