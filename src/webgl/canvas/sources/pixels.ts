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

export const timesAlpha = (value: number, alpha: number): number => ((value * alpha + 127) / 255) | 0;

export function isOpaque({ rgba }: SourcePixels): boolean {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 255) return false;
  return true;
}
