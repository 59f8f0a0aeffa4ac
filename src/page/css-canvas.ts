import type { ControlSurface } from 'rastrum';

/** The canvases whose size on the page no longer follows their pixels. */
const sizedByStyle = new WeakSet<HTMLCanvasElement>();

/** Where no style sizes a canvas, its pixels do, and it would grow with each frame at a pixel ratio above 1. */
function keepNaturalSize(canvas: HTMLCanvasElement): void {
  if (sizedByStyle.has(canvas)) return;
  sizedByStyle.add(canvas);
  const { style, width, height } = canvas;
  style.contain = 'size';
  style.containIntrinsicSize = `${width}px ${height}px`;
  if (!/^\d/.test(getComputedStyle(canvas).aspectRatio)) style.aspectRatio = `${width} / ${height}`;
}

/** The canvas measured in CSS pixels: its own size follows the resolution, and lags behind a resize. */
export class CssCanvas implements ControlSurface {
  isOnScreen = true;
  readonly style: CSSStyleDeclaration;

  /**
   * `onChange` is called when its size or pixel ratio changes, and when it scrolls into view, until the signal aborts.
   */
  constructor(
    readonly canvas: HTMLCanvasElement,
    signal: AbortSignal,
    onChange: () => void,
  ) {
    this.style = canvas.style;
    keepNaturalSize(canvas);
    const observers = [
      new ResizeObserver(onChange),
      new IntersectionObserver((entries) => {
        this.isOnScreen = entries[entries.length - 1].isIntersecting;
        if (this.isOnScreen) onChange();
      }),
    ];
    for (const observer of observers) {
      observer.observe(canvas);
      signal.addEventListener('abort', () => observer.disconnect());
    }
    // Moving to another screen changes the ratio without changing any size.
    (function watchRatio(): void {
      const listener = () => {
        watchRatio();
        onChange();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', listener, { once: true, signal });
    })();
  }

  get width(): number {
    return Math.max(1, this.canvas.clientWidth);
  }

  get height(): number {
    return Math.max(1, this.canvas.clientHeight);
  }

  get tabIndex(): number {
    return this.canvas.tabIndex;
  }

  set tabIndex(value: number) {
    this.canvas.tabIndex = value;
  }

  /** Of what lies inside its border. */
  getBoundingClientRect(): ReturnType<ControlSurface['getBoundingClientRect']> {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const { clientLeft, clientTop, offsetWidth, offsetHeight } = this.canvas;
    const [across, down] = [width / offsetWidth || 1, height / offsetHeight || 1];
    return new DOMRect(left + clientLeft * across, top + clientTop * down, this.width * across, this.height * down);
  }

  addEventListener(...given: Parameters<ControlSurface['addEventListener']>): void {
    this.canvas.addEventListener(...given);
  }

  removeEventListener(...given: Parameters<ControlSurface['removeEventListener']>): void {
    this.canvas.removeEventListener(...given);
  }

  setPointerCapture(pointerId: number): void {
    this.canvas.setPointerCapture(pointerId);
  }
}
