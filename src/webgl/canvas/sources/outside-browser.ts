// Images where no browser can paint them: jsdom's and happy-dom's <img>, and the `Image` of a canvas package for Node.
import { decodeBase64 } from '../../../common/bytes.js';
import { builtInNow } from '../../../common/platform.js';
import { isByteArray } from '../../../common/realm.js';
import type { SourcePixels } from './pixels.js';
import { decodePngNow } from './png-now.js';

/** What those have in common. */
interface Image {
  width: number;
  height: number;
  naturalWidth?: number;
  naturalHeight?: number;
  src?: unknown;
  ownerDocument?: Document;
}

interface CanvasPackage {
  Image?: unknown;
  createCanvas?: (width: number, height: number) => HTMLCanvasElement;
}

const PNG_URL = /^data:image\/png[^,]*;base64,/i;

/** Decoding the file keeps the colours of translucent pixels exact, which painting does not. */
function decodeFile({ src }: Image): SourcePixels | undefined {
  if (typeof src === 'string' && PNG_URL.test(src)) return decodePngNow(decodeBase64(src.replace(PNG_URL, '')));
  return isByteArray(src) ? decodePngNow(src as Uint8Array) : undefined;
}

/** Among those that the program has loaded, the one that made this image. */
function packageOf(image: Image): CanvasPackage | undefined {
  const loaded = builtInNow('node:module')?.createRequire(process.execPath).cache ?? {};
  return Object.values(loaded)
    .map((module) => module?.exports as CanvasPackage | undefined)
    .find(
      (exports) =>
        Object.getOwnPropertyDescriptor(exports ?? {}, 'Image')?.value === image.constructor && exports?.createCanvas,
    );
}

/** A mock in a 2D context's place reads back zeros, whatever was drawn. */
function reallyPaints(painter: CanvasRenderingContext2D): boolean {
  painter.fillRect?.(0, 0, 1, 1);
  return painter.getImageData?.(0, 0, 1, 1)?.data[3] === 255;
}

function paint(image: Image): SourcePixels | undefined {
  const { naturalWidth: width = image.width, naturalHeight: height = image.height } = image;
  if (!width || !height) return undefined;
  const canvas = image.ownerDocument
    ? Object.assign(image.ownerDocument.createElement('canvas'), { width, height })
    : packageOf(image)?.createCanvas?.(width, height);
  const painter = canvas?.getContext('2d');
  if (!painter || !reallyPaints(painter)) return undefined;
  painter.clearRect(0, 0, width, height);
  painter.drawImage(image as HTMLImageElement, 0, 0, width, height);
  const { buffer, byteOffset, length } = painter.getImageData(0, 0, width, height).data;
  return { width, height, rgba: new Uint8Array(buffer, byteOffset, length), isPremultiplied: false };
}

export function refuseSource(what: string): never {
  throw new TypeError(
    `${what} cannot be read outside a browser: import 'rastrum/node', which loads images, or pass { width, height, data } with RGBA bytes`,
  );
}

export const readImageOutsideBrowser = (image: Image): SourcePixels =>
  decodeFile(image) ?? paint(image) ?? refuseSource('This image has not loaded, or');
