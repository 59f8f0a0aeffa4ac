// Has each image that may become a texture decoded before the page hears that it has loaded.
import { forgetDecoding, pendingDecoding, startDecoding } from '../sources/decoded-images.js';
import { isSvg, noteBlob } from '../sources/svg.js';
import { afterSetter, patchMethod, type Scope } from './patch.js';

const LARGE_PIXELS = 2 ** 20;

const watchedScopes = new WeakSet<object>();

/** A page's photographs would cost time and memory for nothing. Libraries ask for their textures with `crossorigin`. */
function mayBecomeTexture(image: HTMLImageElement): boolean {
  const { currentSrc: url, naturalWidth, naturalHeight } = image;
  if (naturalWidth === 0 || isSvg(image)) return false;
  if (image.crossOrigin !== null) return true;
  if (url.startsWith('http') && !url.startsWith(`${origin}/`)) return false;
  const type = /^data:image\/(\w+)|^[^?#]*\.(\w+)(?:[?#]|$)/.exec(url)?.findLast(Boolean) ?? '';
  if (/^png$/i.test(type)) return true;
  const signsOfPhotograph = [
    /^jpe?g$/i.test(type),
    naturalWidth * naturalHeight > LARGE_PIXELS,
    image.getClientRects().length > 0,
  ];
  return signsOfPhotograph.filter(Boolean).length < 2;
}

function prepare(image: HTMLImageElement): void {
  if (mayBecomeTexture(image)) startDecoding(image);
}

/** Chromium decodes between two listeners, so there nothing is ever held. */
function holdUntilDecoded(event: Event, images: HTMLImageElement[]): void {
  const pending = images.flatMap((image) => pendingDecoding(image) ?? []);
  if (pending.length === 0 || !event.isTrusted) return;
  event.stopImmediatePropagation();
  const target = event.composedPath()[0];
  void Promise.all(pending).then(() => target.dispatchEvent(new Event('load')));
}

export function watchImages(scope: Scope): void {
  const { document, HTMLImageElement: Image } = scope;
  if (!document || !Image || watchedScopes.has(Image)) return;
  watchedScopes.add(Image);
  // Monitoring libraries wrap this method later, so it is looked up for each call.
  const listen = (target: EventTarget, ...args: unknown[]): void =>
    scope.EventTarget!.prototype.addEventListener.apply(target, args as [string, EventListener]);
  const imagesOf = ({ target }: Event): HTMLImageElement[] => (target instanceof Image ? [target] : []);
  const listeners = [
    (event: Event) => imagesOf(event).forEach(prepare),
    (event: Event) => holdUntilDecoded(event, imagesOf(event)),
  ];
  const watch = (target: EventTarget): void => listeners.forEach((listener) => listen(target, 'load', listener, true));

  watch(document);
  scope.addEventListener!('load', (event) => holdUntilDecoded(event, [...document.images]), true);
  for (const image of document.images) if (image.complete) prepare(image);

  // The document does not hear of an image outside it, so such a one is met where a script sets it up.
  afterSetter(Image.prototype, 'src', (image) => (forgetDecoding(image), watch(image)));
  afterSetter(scope.HTMLElement!.prototype, 'onload', (element) => element instanceof Image && watch(element));
  patchMethod(Image.prototype, 'addEventListener', (image, args) => {
    watch(image);
    listen(image, ...args);
  });
  patchMethod(Image.prototype, 'decode', async (image, args, native) => {
    await native.apply(image, args);
    prepare(image);
    await pendingDecoding(image);
  });
  patchMethod(scope.URL, 'createObjectURL', (self, args, native) => {
    const url = native.apply(self, args) as string;
    noteBlob(url, args[0] as Blob);
    return url;
  });
}
