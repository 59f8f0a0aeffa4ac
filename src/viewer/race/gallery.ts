import { blit } from 'rastrum';
import { element } from '../shared/shell.js';
import { type Lane, laneName, type Picture } from './messages.js';

type Slot = Lane | 'difference';

export interface Gallery {
  show(slot: Slot, picture: Picture, note?: string): void;
}

function createFigure(slot: Slot) {
  const title = slot === 'difference' ? 'Difference' : laneName(slot);
  const canvas = element('canvas', { id: `${slot}-picture`, width: 16, height: 9, role: 'img', ariaLabel: title });
  const note = element('span', { className: 'muted' });
  return {
    canvas,
    note,
    figure: element('figure', { hidden: true }, canvas, element('figcaption', {}, element('strong', {}, title), note)),
  };
}

/** Fills `container` with a figure for each lane's picture and for their difference. Each appears with its picture. */
export function createGallery(container: HTMLElement, lanes: readonly Lane[]): Gallery {
  const slots: Slot[] = [...lanes, 'difference'];
  const figures = slots.map(createFigure);
  container.replaceChildren(...figures.map(({ figure }) => figure));
  return {
    show(slot, picture, text = '') {
      const { figure, canvas, note } = figures[slots.indexOf(slot)];
      figure.hidden = false;
      blit(picture, canvas);
      note.textContent = text;
    },
  };
}
