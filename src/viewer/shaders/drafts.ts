// The visitor's edits, by example and by field, so that no reload, other example or other tab loses them.
import { EXAMPLES } from './examples.js';
import { MESHES, type Sketch } from './messages.js';

const PREFIX = 'rastrum-shaders/';
const CHOSEN = 'chosen example';
const FIELDS = ['vertex', 'fragment', 'mesh'] as const;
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

export const hasUnstoredEdits = (): boolean => [...unstored].some(([key, value]) => key !== CHOSEN && value !== '');

/** An example's draft, or what the last reset took away. */
type Copy = '' | 'before reset/';

/** What is as in the example is stored as empty, and so follows the example when that changes. */
export function saveField(example: string, field: keyof Sketch, value: string, copy: Copy = ''): void {
  write(`${example}/${copy}${field}`, value === EXAMPLES[example][field] ? '' : `=${value}`);
}

export function draftOf(example: string, copy: Copy = ''): Sketch {
  const original = EXAMPLES[example];
  const edited = (field: keyof Sketch) =>
    /^=([^]*)/.exec(read(`${example}/${copy}${field}`) ?? '')?.[1] ?? original[field];
  const mesh = Object.hasOwn(MESHES, edited('mesh')) ? (edited('mesh') as Sketch['mesh']) : original.mesh;
  return { vertex: edited('vertex'), fragment: edited('fragment'), mesh };
}

function isEdited(example: string, copy: Copy): boolean {
  const draft = draftOf(example, copy);
  return FIELDS.some((field) => draft[field] !== EXAMPLES[example][field]);
}

/** Puts a sketch in the draft's place, and keeps the draft for `undoReset`. */
function replaceDraft(example: string, sketch: Sketch): void {
  const old = draftOf(example);
  for (const field of FIELDS) saveField(example, field, old[field], 'before reset/');
  for (const field of FIELDS) saveField(example, field, sketch[field]);
}

/** A second reset in a row leaves the first one to be undone. */
export function resetDraft(example: string): void {
  if (isEdited(example, '')) replaceDraft(example, EXAMPLES[example]);
}

export const canUndoReset = (example: string): boolean => isEdited(example, 'before reset/');

/** Edits that were made since the reset change places with the older ones, so another undo brings them back. */
export const undoReset = (example: string): void => replaceDraft(example, draftOf(example, 'before reset/'));

export const chooseExample = (example: string): void => write(CHOSEN, example);

export function lastExample(): string {
  const names = Object.keys(EXAMPLES);
  return names.find((name) => name === read(CHOSEN)) ?? names[0];
}
