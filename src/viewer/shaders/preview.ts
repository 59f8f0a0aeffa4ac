import { blit } from 'rastrum';
import type { DrawRequest, Outcome, Reply, Sketch } from './messages.js';

const MAX_SIZE = 720;
/** A longer gap between frames, as in a hidden tab, does not make the animation jump. */
const MAX_STEP_SECONDS = 0.25;

/** The loop budget is for one quad, so a loop just short of it could still take minutes over a frame. */
const TIMEOUT_SECONDS = 5;

/** Draws in a worker, which is replaced if a frame takes too long. Takes one request at a time. */
function createPainter(): (request: DrawRequest) => Promise<Outcome> {
  let worker: Worker | undefined;

  return (request) =>
    new Promise((resolve) => {
      let watchdog: number | undefined;
      const settle = (outcome: Outcome) => {
        clearTimeout(watchdog);
        resolve(outcome);
      };
      const giveUp = (reason: string) => {
        worker?.terminate();
        worker = undefined;
        settle({ kind: 'failed', reason });
      };
      const tooSlow = () => giveUp(`A frame was stopped after ${TIMEOUT_SECONDS} seconds: is a loop too long?`);

      worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === 'started') watchdog = window.setTimeout(tooSlow, TIMEOUT_SECONDS * 1000);
        else settle(data);
      };
      worker.onerror = (event) => giveUp(event.message || 'The worker that draws could not start.');
      worker.postMessage(request);
    });
}

export interface Preview {
  show(example: string, sketch: Sketch): void;
  setAnimated(animated: boolean): void;
}

/** Draws the newest sketch. The canvas changes only when a frame succeeds, so it keeps the example's last good picture. */
export function createPreview(
  canvas: HTMLCanvasElement,
  onOutcome: (outcome: Outcome, hasPicture: boolean) => void,
): Preview {
  const paint = createPainter();
  let sketch: (Sketch & { example: string }) | undefined;
  /** The example whose picture the canvas has. */
  let pictured: string | undefined;
  let [animated, isDrawing, isStale, isBroken] = [false, false, false, false];
  let time = 0;

  const wantedSize = () => Math.max(1, Math.min(MAX_SIZE, Math.round(canvas.clientWidth * devicePixelRatio)));

  async function drawUntilCurrent(): Promise<void> {
    isDrawing = true;
    while (sketch && isStale) {
      isStale = false;
      const [drawn, start] = [sketch, performance.now()];
      const outcome = await paint({ ...drawn, time, size: wantedSize() });
      if (outcome.kind === 'drawn') {
        blit(outcome.picture, canvas);
        pictured = drawn.example;
      } else if (pictured !== drawn.example) {
        canvas.getContext('2d')!.reset();
        pictured = undefined;
      }
      if (drawn !== sketch) continue;
      isBroken = outcome.kind === 'failed';
      onOutcome(outcome, pictured !== undefined);
      if (!animated || outcome.kind === 'failed' || !outcome.canMove) continue;
      await new Promise(requestAnimationFrame);
      time += Math.min(MAX_STEP_SECONDS, (performance.now() - start) / 1000);
      isStale = true;
    }
    isDrawing = false;
  }

  function redraw(): void {
    if (isBroken) return;
    isStale = true;
    if (!isDrawing) void drawUntilCurrent();
  }

  new ResizeObserver(() => canvas.width !== wantedSize() && redraw()).observe(canvas);

  return {
    show(example, next) {
      sketch = { ...next, example };
      isBroken = false;
      redraw();
    },
    setAnimated(next) {
      animated = next;
      if (animated) redraw();
    },
  };
}
