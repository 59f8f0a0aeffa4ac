import { element, find, mountShell } from '../shared/shell.js';
import { canUndoReset, chooseExample, draftOf, hasUnstoredEdits, lastExample } from './drafts.js';
import { resetDraft, saveField, undoReset } from './drafts.js';
import { createEditor } from './editor.js';
import { EXAMPLES } from './examples.js';
import { MESHES, type Outcome, STAGES, type Stage } from './messages.js';
import { createPreview } from './preview.js';

const TYPING_PAUSE_MS = 150;

const example = find<HTMLSelectElement>('#example');
const mesh = find<HTMLSelectElement>('#mesh');
const animate = find<HTMLInputElement>('#animate');

const editors = { vertex: createEditor('vertex', onEdit), fragment: createEditor('fragment', onEdit) };
const preview = createPreview(document.querySelector('canvas')!, showOutcome);
let typingPause: number | undefined;

function setStatus(text: string, isFault: boolean): void {
  const status = find('#status');
  // A screen reader would repeat it for every frame.
  if (status.textContent !== text) status.textContent = text;
  status.classList.toggle('error', isFault);
}

function showOutcome(outcome: Outcome, hasPicture: boolean): void {
  for (const stage of STAGES) editors[stage].clearError();
  if (outcome.kind === 'drawn') {
    const { picture, milliseconds, threads } = outcome;
    const threadCount = threads === 1 ? '1 thread' : `${threads} threads`;
    const names = new Intl.ListFormat('en', { type: 'disjunction' }).format(outcome.unsupplied);
    const hint = names && ` The page does not supply ${names}: see what the shaders are given, below.`;
    setStatus(`Compiled.${hint}`, false);
    find('#timing').textContent =
      `${picture.width} × ${picture.height} · ${milliseconds.toFixed(1)} ms · ${threadCount}`;
    return;
  }
  const { place, reason } = outcome;
  if (place) editors[place.stage].showError(place, reason);
  setStatus(place ? `Error in the ${place.stage} shader, line ${place.line}: ${reason}` : reason, true);
  find('#timing').textContent = hasPicture ? 'Showing the last good picture.' : '';
}

function showStorage(): void {
  find('#unstored').hidden = !hasUnstoredEdits();
  find('#undo').hidden = !canUndoReset(example.value);
}

/** The stored draft is the truth, whichever tab wrote it, and the page shows that. */
function showDraft(): void {
  clearTimeout(typingPause);
  const sketch = draftOf(example.value);
  for (const stage of STAGES) editors[stage].source = sketch[stage];
  mesh.value = sketch.mesh;
  showStorage();
  preview.show(example.value, sketch);
}

function onEdit(stage: Stage): void {
  saveField(example.value, stage, editors[stage].source);
  showStorage();
  clearTimeout(typingPause);
  typingPause = window.setTimeout(showDraft, TYPING_PAUSE_MS);
}

function listen(selector: string, type: string, change: (example: string) => void): void {
  find(selector).addEventListener(type, () => {
    change(example.value);
    showDraft();
  });
}

const optionsOf = (choices: object) => Object.keys(choices).map((name) => element('option', {}, name));

mountShell();
example.append(...optionsOf(EXAMPLES));
mesh.append(...optionsOf(MESHES));
find('#editors').append(editors.vertex.root, editors.fragment.root);
listen('#example', 'change', chooseExample);
listen('#mesh', 'change', (name) => saveField(name, 'mesh', mesh.value));
listen('#reset', 'click', resetDraft);
listen('#undo', 'click', undoReset);
// A page that Back brings out of the browser's cache has missed the other tabs' changes.
for (const type of ['storage', 'pageshow']) addEventListener(type, showDraft);
animate.addEventListener('change', () => preview.setAnimated(animate.checked));
animate.checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
preview.setAnimated(animate.checked);
example.value = lastExample();
showDraft();
