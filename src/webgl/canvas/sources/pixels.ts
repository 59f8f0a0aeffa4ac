export interface SourcePixels {
  readonly width: number;
  readonly height: number;
  /** Top row first. It may be the source's own memory. */
  readonly rgba: Uint8Array;
  readonly isPremultiplied: boolean;
}

/** How the pixels are wanted. */
export interface Request {
  readonly premultiplies: boolean;
  /** Whether the values are wanted as they are stored, and otherwise in which space. */
  readonly keepsColorSpace: boolean;
  readonly colorSpace: PredefinedColorSpace;
}

export const NO_PIXELS: SourcePixels = { width: 0, height: 0, rgba: new Uint8Array(0), isPremultiplied: false };

/** The key of a method by which a picture gives its `SourcePixels`. A test runner may load the package twice, and this is the same in both. */
export const PIXELS: unique symbol = Symbol.for('rastrum.pixels');

export const ownPixelsOf = (source: unknown): (() => SourcePixels) | undefined =>
  (source as { [PIXELS]?: () => SourcePixels } | undefined)?.[PIXELS]?.bind(source);

export const pixelsOfFrame = (frame?: { width: number; height: number; color: Uint8Array }): SourcePixels =>
  frame ? { width: frame.width, height: frame.height, rgba: frame.color, isPremultiplied: false } : NO_PIXELS;

const timesAlpha = (value: number, alpha: number): number => ((value * alpha + 127) / 255) | 0;

export function premultiply(rgba: Uint8Array): void {
  for (let at = 0; at < rgba.length; at++) if (at % 4 < 3) rgba[at] = timesAlpha(rgba[at], rgba[at | 3]);
}

export function isOpaque({ rgba }: SourcePixels): boolean {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 255) return false;
  return true;
}
