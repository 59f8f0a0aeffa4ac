// The visitor's edits, by example, so that neither a reload nor a look at another example loses them.
import { EXAMPLES } from './examples.js';
import { MESHES, type Sketch } from './messages.js';

const PREFIX = 'rastrum-shaders/';
const CHOSEN = 'chosen example';
/** Where storage is refused or full, the edits last as long as the page. */
const unstored = new Map<string, string>();

function read(key: string): string | undefined {
  try {
    return unstored.get(key) ?? localStorage.getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

function write(key: string, value: string): void {
  try {
    localStorage.setItem(PREFIX + key, value);
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
}

/** What is as in the example is stored as empty, and so follows the example when that changes. */
export function saveDraft(example: string, sketch: Sketch): void {
  write(CHOSEN, example);
  for (const field of ['vertex', 'fragment', 'mesh'] as const)
    write(`${example}/${field}`, sketch[field] === EXAMPLES[example][field] ? '' : `=${sketch[field]}`);
}

export function draftOf(example: string): Sketch {
  const original = EXAMPLES[example];
  const edited = (field: keyof Sketch) => /^=([^]*)/.exec(read(`${example}/${field}`) ?? '')?.[1] ?? original[field];
  const mesh = Object.hasOwn(MESHES, edited('mesh')) ? (edited('mesh') as Sketch['mesh']) : original.mesh;
  return { vertex: edited('vertex'), fragment: edited('fragment'), mesh };
}

export function lastExample(): string {
  const names = Object.keys(EXAMPLES);
  return names.find((name) => name === read(CHOSEN)) ?? names[0];
}
