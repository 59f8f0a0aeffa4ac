import type { DrawRequest, Outcome, Reply } from './messages.js';

/** The loop budget is for one quad, so a loop just short of it could still take minutes over a frame. */
const PATIENCE_SECONDS = 5;

/** Draws in a worker, which is replaced if a frame takes too long. Takes one request at a time. */
export function createPainter(): (request: DrawRequest) => Promise<Outcome> {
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
      const tooSlow = () => giveUp(`A frame was stopped after ${PATIENCE_SECONDS} seconds: is a loop too long?`);

      worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === 'started') watchdog = window.setTimeout(tooSlow, PATIENCE_SECONDS * 1000);
        else settle(data);
      };
      worker.onerror = (event) => giveUp(event.message || 'The worker that draws could not start.');
      worker.postMessage(request);
    });
}
