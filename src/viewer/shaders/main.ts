import { element, find, mountHeader } from '../shared/shell.js';
import { draftOf, lastExample, saveDraft } from './drafts.js';
import { createEditor } from './editor.js';
import { EXAMPLES } from './examples.js';
import { MESHES, type MeshName, type Outcome, STAGES, type Sketch } from './messages.js';
import { createPreview } from './preview.js';

const TYPING_PAUSE_MS = 150;

const example = find<HTMLSelectElement>('#example');
const mesh = find<HTMLSelectElement>('#mesh');
const animate = find<HTMLInputElement>('#animate');

const editors = { vertex: createEditor('vertex', updateSoon), fragment: createEditor('fragment', updateSoon) };
const preview = createPreview(document.querySelector('canvas')!, showOutcome);
let typingPause: number | undefined;

function setStatus(text: string, isFault: boolean): void {
  const status = find('#status');
  // A screen reader would repeat it for every frame.
  if (status.textContent !== text) status.textContent = text;
  status.classList.toggle('error', isFault);
}

function showOutcome(outcome: Outcome): void {
  for (const stage of STAGES) editors[stage].clearError();
  if (outcome.kind === 'drawn') {
    const { picture, milliseconds, threads } = outcome;
    const threadCount = threads === 1 ? '1 thread' : `${threads} threads`;
    setStatus('Compiled.', false);
    find('#timing').textContent =
      `${picture.width} × ${picture.height} · ${milliseconds.toFixed(1)} ms · ${threadCount}`;
    return;
  }
  const { place, reason } = outcome;
  if (place) editors[place.stage].showError(place, reason);
  setStatus(place ? `Error in the ${place.stage} shader, line ${place.line}: ${reason}` : reason, true);
  find('#timing').textContent = 'Showing the last good picture.';
}

function keepEdits(): Sketch {
  const sketch = { vertex: editors.vertex.source, fragment: editors.fragment.source, mesh: mesh.value as MeshName };
  saveDraft(example.value, sketch);
  return sketch;
}

function update(): void {
  clearTimeout(typingPause);
  preview.show(keepEdits());
}

function updateSoon(): void {
  keepEdits();
  clearTimeout(typingPause);
  typingPause = window.setTimeout(update, TYPING_PAUSE_MS);
}

function open(sketch: Sketch): void {
  for (const stage of STAGES) editors[stage].source = sketch[stage];
  mesh.value = sketch.mesh;
  update();
}

const optionsOf = (choices: object) => Object.keys(choices).map((name) => element('option', {}, name));

mountHeader();
example.append(...optionsOf(EXAMPLES));
mesh.append(...optionsOf(MESHES));
find('#editors').append(editors.vertex.root, editors.fragment.root);
example.addEventListener('change', () => open(draftOf(example.value)));
mesh.addEventListener('change', update);
find('#reset').addEventListener('click', () => open(EXAMPLES[example.value]));
animate.addEventListener('change', () => preview.setAnimated(animate.checked));
animate.checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
preview.setAnimated(animate.checked);
example.value = lastExample();
open(draftOf(example.value));
