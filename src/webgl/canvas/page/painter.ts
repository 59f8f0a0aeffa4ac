// Puts pictures on a browser's canvas, through a 2D context that the page never sees.
import type { ScreenPicture } from '../../../device/index.js';
import { GlowLayer } from './glow.js';

type Picture = ImageData & ScreenPicture;

export type Context2D = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export interface PictureShape {
  width: number;
  height: number;
  colorSpace: PredefinedColorSpace;
}

export function paintBlank(context: Context2D, hasAlpha: boolean): void {
  const { width, height } = context.canvas;
  if (hasAlpha) context.clearRect(0, 0, width, height);
  else context.fillRect(0, 0, width, height);
}

export class Painter {
  private shown: Picture | undefined;
  private spare: ImageData | undefined;
  private glow: GlowLayer | undefined;
  private isWiped = false;

  constructor(
    private readonly context: Context2D,
    private readonly hasAlpha: boolean,
  ) {}

  get canvas(): HTMLCanvasElement | OffscreenCanvas {
    return this.context.canvas;
  }

  /** Its pixels may be any. It is `spare`, if that has the right shape. */
  takeImage({ width, height, colorSpace }: PictureShape, spare = this.spare): ImageData {
    if (spare === this.spare) this.spare = undefined;
    const fits = spare?.width === width && spare.height === height && (spare.colorSpace ?? 'srgb') === colorSpace;
    return fits ? spare : this.context.createImageData(width, height, { colorSpace });
  }

  /** Without an image, the canvas is blank. */
  paint(image: Picture | undefined): void {
    const { context, canvas } = this;
    if (this.shown !== image) this.spare = this.shown;
    this.shown = image;
    this.isWiped = false;
    if (!image) paintBlank(context, this.hasAlpha);
    else if (image.isPremultiplied) this.cover(this.glowOf(image));
    else if (image.width === canvas.width && image.height === canvas.height) context.putImageData(image, 0, 0);
    else this.stretch(image);
  }

  noteWipe(): void {
    this.isWiped = true;
  }

  /** Puts back what the browser has wiped. */
  restore(): void {
    if (this.isWiped) this.paint(this.shown);
  }

  /** For a frame from before a resize, or a canvas that is larger than its drawing buffer could be. */
  private stretch(image: ImageData): void {
    const whole = new OffscreenCanvas(image.width, image.height);
    whole.getContext('2d')!.putImageData(image, 0, 0);
    this.cover(whole);
  }

  private glowOf(image: ImageData): OffscreenCanvas {
    if (!this.glow?.fits(image)) this.glow = new GlowLayer(image);
    return this.glow.take(image);
  }

  private cover(source: OffscreenCanvas): void {
    const { context, canvas } = this;
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.drawImage(source, 0, 0, canvas.width, canvas.height);
  }
}
