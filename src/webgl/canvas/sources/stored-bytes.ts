// Reads an image or a bitmap as the browser stores it, through a VideoFrame. Its `copyTo` returns a promise, but for
// pixels in main memory Chromium and Firefox have made the copy by then.
import type { Request, SourcePixels } from './pixels.js';

/** Stays in the last pixel if the copy is still to come. */
const UNWRITTEN = 0x01a5c3e7;

function isAsRequested({ primaries, transfer }: VideoColorSpace, { keepsColorSpace, colorSpace }: Request): boolean {
  return keepsColorSpace || (colorSpace === 'srgb' && primaries === 'bt709' && transfer === 'iec61966-2-1');
}

function toRgba(words: Int32Array, format: string): void {
  const opaque = format.endsWith('X') ? 0xff000000 : 0;
  if (format.startsWith('BGR')) {
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      words[i] = (word & 0xff00ff00) | ((word >> 16) & 0xff) | ((word & 0xff) << 16) | opaque;
    }
  } else if (opaque) {
    for (let i = 0; i < words.length; i++) words[i] |= opaque;
  }
}

function copyFrame(frame: VideoFrame, request: Request): Omit<SourcePixels, 'isPremultiplied'> | undefined {
  const { rotation, flip } = frame as { rotation?: number; flip?: boolean };
  const format = frame.format ?? '';
  if (!/^(RGB|BGR)[AX]$/.test(format) || rotation || flip || !isAsRequested(frame.colorSpace, request))
    return undefined;
  const { width, height } = frame.visibleRect!;
  const words = new Int32Array(width * height).fill(UNWRITTEN, -1);
  frame.copyTo(words).catch(() => {});
  if (words.at(-1) === UNWRITTEN) return undefined;
  toRgba(words, format);
  return { width, height, rgba: new Uint8Array(words.buffer) };
}

/** Gives nothing where that cannot be done, whatever the reason: a 2D canvas will then do, or say what is wrong. */
export function readStoredBytes(
  source: HTMLImageElement | ImageBitmap,
  request: Request,
): ReturnType<typeof copyFrame> {
  let frame: VideoFrame | undefined;
  try {
    frame = new VideoFrame(source, { timestamp: 0 });
    return copyFrame(frame, request);
  } catch {
    return undefined;
  } finally {
    frame?.close();
  }
}
