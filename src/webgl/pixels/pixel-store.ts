// The settings of pixelStorei, and where they put the rows of an image in an application's memory.
import { type CallGroup, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLint } from '../api/idl.js';
import type { Context } from '../context/context.js';
import { type Size, isEmpty } from '../formats/subresource.js';

class PixelStoreModes {
  alignment = 4;
  rowLength = 0;
  imageHeight = 0;
  skipPixels = 0;
  skipRows = 0;
  skipImages = 0;
}

export class PixelStore {
  readonly pack = new PixelStoreModes();
  readonly unpack = new PixelStoreModes();
  flipsY = false;
  premultipliesAlpha = false;
  convertsColorSpace = true;
}

/** In bytes. */
export interface Placement {
  readonly start: number;
  /** Negative if the rows are to be taken from the last to the first. */
  readonly rowBytes: number;
  readonly imageBytes: number;
}

/** `end` is just past the last pixel: the last row is not padded. Image height and skipped images count only in 3D. */
export function place(
  modes: PixelStoreModes,
  pixelBytes: number,
  size: Size,
  is3d: boolean,
): Placement & { end: number } {
  const { alignment, skipPixels, skipRows } = modes;
  const rowLength = modes.rowLength || size.width;
  const imageHeight = (is3d && modes.imageHeight) || size.height;
  if (skipPixels + size.width > rowLength) invalidOperation('the skipped pixels and the width exceed the row length');
  if (is3d && skipRows + size.height > imageHeight) {
    invalidOperation('the skipped rows and the height exceed the image height');
  }
  const rowBytes = Math.ceil((rowLength * pixelBytes) / alignment) * alignment;
  const imageBytes = rowBytes * imageHeight;
  const start = (is3d ? modes.skipImages * imageBytes : 0) + skipRows * rowBytes + skipPixels * pixelBytes;
  const length = (size.depth - 1) * imageBytes + (size.height - 1) * rowBytes + size.width * pixelBytes;
  return { start, rowBytes, imageBytes, end: isEmpty(size) ? 0 : start + length };
}

const MODES = new Map<number, ['pack' | 'unpack', keyof PixelStoreModes]>([
  [GL.PACK_ALIGNMENT, ['pack', 'alignment']],
  [GL.PACK_ROW_LENGTH, ['pack', 'rowLength']],
  [GL.PACK_SKIP_PIXELS, ['pack', 'skipPixels']],
  [GL.PACK_SKIP_ROWS, ['pack', 'skipRows']],
  [GL.UNPACK_ALIGNMENT, ['unpack', 'alignment']],
  [GL.UNPACK_ROW_LENGTH, ['unpack', 'rowLength']],
  [GL.UNPACK_IMAGE_HEIGHT, ['unpack', 'imageHeight']],
  [GL.UNPACK_SKIP_PIXELS, ['unpack', 'skipPixels']],
  [GL.UNPACK_SKIP_ROWS, ['unpack', 'skipRows']],
  [GL.UNPACK_SKIP_IMAGES, ['unpack', 'skipImages']],
]);

function findMode(context: Context, name: number) {
  const entry = MODES.get(name);
  return context.version === 2 || entry?.[1] === 'alignment' ? entry : undefined;
}

function getMode(context: Context, name: number): number | undefined {
  const entry = findMode(context, name);
  return entry && context.textures.pixelStore[entry[0]][entry[1]];
}

function pixelStorei(context: Context, name: number, value: number): void {
  const store = context.textures.pixelStore;
  if (name === GL.UNPACK_FLIP_Y_WEBGL) {
    store.flipsY = value !== 0;
  } else if (name === GL.UNPACK_PREMULTIPLY_ALPHA_WEBGL) {
    store.premultipliesAlpha = value !== 0;
  } else if (name === GL.UNPACK_COLORSPACE_CONVERSION_WEBGL) {
    if (value !== GL.NONE && value !== GL.BROWSER_DEFAULT_WEBGL) invalidValue('unknown colour space conversion');
    store.convertsColorSpace = value !== GL.NONE;
  } else {
    const [direction, setting] = findMode(context, name) ?? invalidEnum('unknown parameter');
    if (value < 0) invalidValue('the value is negative');
    if (setting === 'alignment' && value !== 1 && value !== 2 && value !== 4 && value !== 8) {
      invalidValue('an alignment is 1, 2, 4 or 8');
    }
    store[direction][setting] = value;
  }
}

export const PIXEL_STORE: CallGroup = {
  both: { pixelStorei: call([GLenum, GLint], pixelStorei) },
  parameters: {
    ...Object.fromEntries([...MODES.keys()].map((name) => [name, (context: Context) => getMode(context, name)])),
    [GL.UNPACK_FLIP_Y_WEBGL]: ({ textures }) => textures.pixelStore.flipsY,
    [GL.UNPACK_PREMULTIPLY_ALPHA_WEBGL]: ({ textures }) => textures.pixelStore.premultipliesAlpha,
    [GL.UNPACK_COLORSPACE_CONVERSION_WEBGL]: ({ textures }) =>
      textures.pixelStore.convertsColorSpace ? GL.BROWSER_DEFAULT_WEBGL : GL.NONE,
  },
};
