import { createMatrixStack, pointerToWindow, project, unproject } from 'rastrum';
import { element } from '../shared/shell.js';
import type { Point } from './polygons.js';
import { WINDOW } from './stage-controls.js';
import type { Stage } from './stage.js';

const KEY_STEP = 0.1;
const KEY_DIRECTIONS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowDown: [0, -1, 0],
  ArrowUp: [0, 1, 0],
  PageUp: [0, 0, -1],
  PageDown: [0, 0, 1],
};

/** A ring over the vertex in one figure. `onMove` gets model coordinates; the result puts the ring in place. */
export function createVertexHandle(name: string, canvas: HTMLCanvasElement, onMove: (point: Point) => void) {
  const ariaLabel = `${name}: move it with the arrow keys, Page Up and Page Down`;
  const handle = element('div', { className: 'vertex-handle', tabIndex: 0, role: 'application', ariaLabel });
  canvas.after(handle);
  let placed: { vertex: Point; matrix: ArrayLike<number>; viewport: ArrayLike<number> };

  handle.addEventListener('pointerdown', (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener('pointermove', (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const { vertex, matrix, viewport } = placed;
    const [x, y] = pointerToWindow(event, canvas).map((length) => (length * WINDOW[2]) / canvas.width);
    onMove(unproject([x, y, project(vertex, matrix, viewport)[2]], matrix, viewport));
  });
  handle.addEventListener('keydown', (event) => {
    const direction = KEY_DIRECTIONS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    onMove(placed.vertex.map((part, axis) => part + KEY_STEP * direction[axis]));
  });

  return (stage: Stage, worldToClip: ArrayLike<number>, viewport: ArrayLike<number>, visible = true) => {
    const stack = createMatrixStack();
    stack.load(worldToClip);
    stack.multiply(stage.modelMatrix);
    placed = { vertex: stage.traces[0].model, matrix: stack.matrix, viewport };
    // A ring in use stays, so that the vertex can be brought back into view.
    handle.hidden = !visible && document.activeElement !== handle;
    const [x, y] = project(placed.vertex, placed.matrix, viewport);
    const percent = (fraction: number) => `${100 * Math.min(1, Math.max(0, fraction))}%`;
    handle.style.left = percent(x / WINDOW[2]);
    handle.style.top = percent(1 - y / WINDOW[3]);
  };
}
