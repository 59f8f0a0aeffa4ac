// Reads an image or a bitmap as the browser stores it, through a VideoFrame. Its `copyTo` returns a promise, but for
// pixels in main memory Chromium and Firefox have made the copy by then.
import type { Request, SourcePixels } from './pixels.js';

type Source = HTMLImageElement | ImageBitmap;
type Colors = Pick<Request, 'keepsColorSpace' | 'colorSpace'>;
type Pixels = Omit<SourcePixels, 'isPremultiplied'>;

/** Stays in the last pixel if the copy is still to come. */
const UNWRITTEN = 0x01a5c3e7;

function isAsRequested({ primaries, transfer }: VideoColorSpace, { keepsColorSpace, colorSpace }: Colors): boolean {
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

function copyFrame(frame: VideoFrame, request: Colors): Pixels | undefined {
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

/** Gives nothing where there can be no frame, whatever the reason: a 2D canvas will then do, or say what is wrong. */
function withFrame<Result>(source: Source, use: (frame: VideoFrame) => Result): Result | undefined {
  let frame: VideoFrame | undefined;
  try {
    frame = new VideoFrame(source, { timestamp: 0 });
    return use(frame);
  } catch {
    return undefined;
  } finally {
    frame?.close();
  }
}

export const readStoredBytes = (source: Source, request: Colors): Pixels | undefined =>
  withFrame(source, (frame) => copyFrame(frame, request));

export const hasAlpha = (source: Source): boolean => withFrame(source, (frame) => frame.format?.endsWith('A')) ?? false;

export const frameSizeOf = (source: Source): { width: number; height: number } | undefined =>
  withFrame(source, (frame) => ({ width: frame.displayWidth, height: frame.displayHeight }));

/** Nothing if its profile is not one that has a name. */
export const colorSpaceOf = (source: Source): VideoColorSpaceInit | undefined =>
  withFrame(source, ({ colorSpace }) =>
    colorSpace.primaries && colorSpace.transfer ? colorSpace.toJSON() : undefined,
  );
