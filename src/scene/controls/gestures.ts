// Turns mouse, touch and key events into drags and zooms, in window coordinates.
import { checkObject } from '../../common/check.js';
import { pointerToWindow, type PointerSurface } from '../../viewing/viewport.js';

/** What is needed of a canvas, by shape, so that a Node project needs no DOM types. */
export interface ControlSurface extends PointerSurface {
  tabIndex?: number;
  style?: { touchAction: string };
  addEventListener(type: string, listener: (event: unknown) => void, options?: { passive: boolean }): void;
  removeEventListener(type: string, listener: (event: unknown) => void): void;
  setPointerCapture?(pointerId: number): void;
}

export interface Gestures {
  drag(pixels: number[]): void;
  pan(pixels: number[]): void;
  zoom(factor: number, windowPoint: number[]): void;
  reset(): void;
}

/** In heights of the viewport. */
const KEY_STEP = 1 / 24;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOM_KEYS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8, _: 0.8 };
/** For a wheel that counts in pixels, lines and pages. */
const ZOOM_PER_WHEEL_UNIT = [0.002, 0.06, 0.5];
/** A trackpad's pinch comes as a wheel with Control held, in much smaller steps. */
const PINCH_GAIN = 5;

const difference = (a: number[], b: number[]) => [a[0] - b[0], a[1] - b[1]];
const midpoint = (a: number[], b: number[]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const lengthOf = ([x, y]: number[]) => Math.sqrt(x * x + y * y);

/** Returns the function that stops listening. */
export function listenForGestures(canvas: ControlSurface, viewport: () => ArrayLike<number>, on: Gestures): () => void {
  if (typeof checkObject('canvas', canvas).addEventListener !== 'function')
    throw new TypeError('canvas must be an element that has addEventListener');
  // Kept as events, in the page's coordinates: the canvas may change its resolution between two of them.
  const pointers = new Map<number, PointerEvent>();

  function isInside(event: MouseEvent): boolean {
    const [x, y] = difference(pointerToWindow(event, canvas), Array.from(viewport()));
    return x >= 0 && y >= 0 && x <= viewport()[2] && y <= viewport()[3];
  }

  const release = (event: PointerEvent) => void pointers.delete(event.pointerId);
  const handlers = {
    pointerup: release,
    pointercancel: release,
    pointerdown(event: PointerEvent) {
      if (!isInside(event) || pointers.size === 2) return;
      pointers.set(event.pointerId, event);
      // Capturing throws for a pointer that a script made up.
      if (event.isTrusted) canvas.setPointerCapture?.(event.pointerId);
    },
    pointermove(event: PointerEvent) {
      const previous = pointers.get(event.pointerId);
      if (!previous) return;
      pointers.set(event.pointerId, event);
      const [from, to] = [pointerToWindow(previous, canvas), pointerToWindow(event, canvas)];
      const second = [...pointers.values()].find((pointer) => pointer !== event);
      if (!second) return on[event.shiftKey || event.buttons > 1 ? 'pan' : 'drag'](difference(to, from));

      const other = pointerToWindow(second, canvas);
      on.pan(difference(midpoint(to, other), midpoint(from, other)));
      const spread = lengthOf(difference(to, other)) / lengthOf(difference(from, other));
      if (spread > 0 && spread < Infinity) on.zoom(spread, midpoint(to, other));
    },
    wheel(event: WheelEvent) {
      if (!isInside(event)) return;
      event.preventDefault();
      const amount = Math.abs(event.deltaY) * ZOOM_PER_WHEEL_UNIT[event.deltaMode ?? 0];
      const factor = 1 + Math.min(1, event.ctrlKey ? amount * PINCH_GAIN : amount);
      on.zoom(event.deltaY < 0 ? factor : 1 / factor, pointerToWindow(event, canvas));
    },
    contextmenu(event: MouseEvent) {
      if (isInside(event)) event.preventDefault();
    },
    keydown(event: KeyboardEvent) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const [x, y, width, height] = Array.from(viewport());
      const { key } = event;
      if (key in ARROWS) on[event.shiftKey ? 'pan' : 'drag'](ARROWS[key].map((step) => step * KEY_STEP * height));
      else if (key in ZOOM_KEYS) on.zoom(ZOOM_KEYS[key], [x + width / 2, y + height / 2]);
      else if (key === 'Home') on.reset();
      else return;
      event.preventDefault();
    },
  };

  const listeners = Object.entries(handlers) as [string, (event: unknown) => void][];
  for (const [type, listener] of listeners) canvas.addEventListener(type, listener, { passive: false });
  // Touches must not scroll the page, and only an element that takes focus gets keys.
  const { style, tabIndex } = canvas;
  const touchAction = style?.touchAction ?? '';
  if (style) style.touchAction = 'none';
  if (tabIndex === -1) canvas.tabIndex = 0;

  return () => {
    for (const [type, listener] of listeners) canvas.removeEventListener(type, listener);
    if (style) style.touchAction = touchAction;
    if (tabIndex === -1) canvas.tabIndex = tabIndex;
  };
}
