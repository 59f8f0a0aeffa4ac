import { element } from '../shared/shell.js';
import type { Place, Stage } from './messages.js';

export interface Editor {
  readonly root: HTMLElement;
  source: string;
  showError(place: Place, reason: string): void;
  clearError(): void;
}

/** A plain text area over numbered rows. It leaves Tab alone, so that the keyboard can always move on. */
export function createEditor(stage: Stage, onEdit: (stage: Stage) => void): Editor {
  const title = stage === 'vertex' ? 'Vertex shader' : 'Fragment shader';
  const input = element('textarea', { id: stage, wrap: 'off', spellcheck: false, autocapitalize: 'off' });
  input.setAttribute('autocorrect', 'off');
  input.setAttribute('aria-describedby', `${stage}-error`);
  const rows = element('div', { className: 'rows', ariaHidden: 'true' });
  const message = element('button', { id: `${stage}-error`, className: 'fault', type: 'button', hidden: true });
  let fault: Place | undefined;

  function numberRows(): void {
    const count = input.value.split('\n').length;
    input.rows = count;
    while (rows.childElementCount > count) rows.lastElementChild!.remove();
    for (let line = rows.childElementCount + 1; line <= count; line++) rows.append(element('div', {}, String(line)));
  }

  function clearError(): void {
    fault = undefined;
    message.hidden = true;
    message.textContent = '';
    input.ariaInvalid = null;
    rows.querySelector('.faulty')?.classList.remove('faulty');
  }

  function goToFault(): void {
    if (!fault) return;
    const linesBefore = input.value.split('\n', fault.line - 1);
    const offset = linesBefore.reduce((sum, line) => sum + line.length + 1, fault.column - 1);
    input.setSelectionRange(offset, offset);
    input.focus({ preventScroll: true });
    rows.querySelector('.faulty')?.scrollIntoView({ block: 'center' });
  }

  input.addEventListener('input', () => {
    numberRows();
    onEdit(stage);
  });
  message.addEventListener('click', goToFault);

  const code = element('div', { className: 'code' }, rows, input);
  return {
    root: element('section', { className: 'editor' }, element('label', { htmlFor: stage }, title), code, message),
    get source() {
      return input.value;
    },
    set source(text) {
      // Setting it would move the caret, and clear what Ctrl+Z can undo.
      if (input.value !== text) input.value = text;
      numberRows();
    },
    showError(place, reason) {
      clearError();
      fault = place;
      message.hidden = false;
      message.textContent = `Line ${place.line}, column ${place.column}: ${reason}`;
      input.ariaInvalid = 'true';
      rows.children.item(place.line - 1)?.classList.add('faulty');
    },
    clearError,
  };
}
