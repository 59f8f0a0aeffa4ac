// Makes `<img>` and `Image` load their pictures, with our decoders.
import { isDataUrl, withoutSecrets } from '../../loaders/sources/references.js';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { PIXELS, type SourcePixels } from '../../webgl/canvas/sources/pixels.js';
import type { Requests } from '../requests/fetch.js';
import { type Scope, define, defineGetter } from '../scope.js';
import { decodeFile } from './pixels.js';

/** What has come of an image's present address. */
interface Load {
  address: string | null;
  /** It never rejects. */
  ended?: Promise<void>;
  pixels?: SourcePixels;
  failure?: string;
}

const nameOf = (address: string): string => (isDataUrl(address) ? 'in a data: URL' : withoutSecrets(address));

/** happy-dom has a subclass, by whose name libraries do not know an image. */
function imageFactory({ document, HTMLImageElement }: Scope): unknown {
  function Image(width?: number, height?: number): HTMLImageElement {
    const image = document.createElement('img');
    if (width !== undefined) image.setAttribute('width', String(width));
    if (height !== undefined) image.setAttribute('height', String(height));
    return image;
  }
  return Object.assign(Image, { prototype: HTMLImageElement.prototype });
}

export function patchImages(scope: Scope, requests: Requests): void {
  const { prototype } = scope.HTMLImageElement;
  const loads = new WeakMap<HTMLImageElement, Load>();
  let isChanging = false;
  const { Image } = scope;
  if (Object.prototype.isPrototypeOf.call(prototype, Image.prototype as object))
    define(scope, 'Image', imageFactory(scope));

  async function download(address: string): Promise<SourcePixels> {
    const response = await requests.fetch(address);
    if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
    return decodeFile(new Uint8Array(await response.arrayBuffer()));
  }

  async function run(image: HTMLImageElement, load: Load, address: string): Promise<void> {
    try {
      load.pixels = await download(address);
    } catch (error) {
      load.failure = `The image ${nameOf(address)} did not load: ${(error as Error).message}`;
    }
    if (loads.get(image) !== load) return;
    // Few libraries pass the event on, so a browser prints the reason too. A data: URL may only probe for a format.
    if (load.failure && address && !isDataUrl(address)) console.warn(load.failure);
    const event = Object.assign(new scope.Event(load.failure ? 'error' : 'load'), { message: load.failure });
    // A listener's error is the program's, and no rejection of ours.
    queueMicrotask(() => image.dispatchEvent(event));
  }

  function start(image: HTMLImageElement): Load {
    const load: Load = { address: image.getAttribute('src') };
    loads.set(image, load);
    if (load.address !== null) load.ended = run(image, load, load.address);
    return load;
  }

  /** An image that a parser has made starts when it is first looked at. */
  function loadOf(image: HTMLImageElement): Load {
    const load = loads.get(image);
    return load?.address === image.getAttribute('src') ? load : start(image);
  }

  /** A DOM may send an event of its own meanwhile, though it has decoded nothing. */
  function change(image: HTMLImageElement, setAddress: () => unknown): void {
    if (isChanging) return void setAddress();
    isChanging = true;
    define(image, 'dispatchEvent', () => true);
    try {
      setAddress();
    } finally {
      isChanging = false;
      Reflect.deleteProperty(image, 'dispatchEvent');
    }
    start(image);
  }

  const src = Object.getOwnPropertyDescriptor(prototype, 'src')!;
  Object.defineProperty(prototype, 'src', {
    set(this: HTMLImageElement, address: unknown) {
      change(this, () => src.set!.call(this, String(address)));
    },
  });
  for (const name of ['setAttribute', 'removeAttribute']) {
    patchMethod(prototype, name, (image, args, native) =>
      String(args[0]).toLowerCase() === 'src'
        ? change(image, () => native.apply(image, args))
        : native.apply(image, args),
    );
  }

  defineGetter(prototype, 'complete', (image) => {
    const { address, pixels, failure } = loadOf(image);
    return !address || Boolean(pixels ?? failure);
  });
  defineGetter(prototype, 'currentSrc', (image) => image.src);
  for (const [side, natural] of [
    ['width', 'naturalWidth'],
    ['height', 'naturalHeight'],
  ] as const) {
    defineGetter(prototype, natural, (image) => loadOf(image).pixels?.[side] ?? 0);
    defineGetter(prototype, side, (image) => parseInt(image.getAttribute(side) ?? '') || image[natural]);
  }
  define(prototype, 'decode', async function (this: HTMLImageElement): Promise<void> {
    const load = loadOf(this);
    await load.ended;
    if (!load.pixels) throw new scope.DOMException(load.failure ?? 'The image has no address', 'EncodingError');
  });
  define(prototype, PIXELS, function (this: HTMLImageElement): SourcePixels {
    const { pixels, failure = 'The image has not loaded: wait for its load event, or for decode()' } = loadOf(this);
    if (!pixels) throw new scope.DOMException(failure, 'InvalidStateError');
    return pixels;
  });
}
