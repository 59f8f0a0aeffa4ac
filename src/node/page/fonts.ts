// `FontFace` and `document.fonts`. A font that has loaded goes to the canvas package, which draws the text.
import { findCanvasPackage } from '../pictures/context-2d.js';
import type { Requests } from '../requests/fetch.js';
import { type Scope, supply } from '../scope.js';

type Source = string | ArrayBuffer | ArrayBufferView;

function register(family: string, bytes: Buffer): void {
  const fonts = findCanvasPackage()?.GlobalFonts as { register(bytes: Buffer, family: string): unknown } | undefined;
  if (!fonts) throw new Error("a FontFace needs a canvas package: run 'npm install @napi-rs/canvas'");
  if (!fonts.register(bytes, family.replace(/^(["'])(.*)\1$/, '$2'))) throw new Error('the file is not a font');
}

export function supplyFonts(scope: Scope, requests: Requests): void {
  async function bytesOf(source: Source): Promise<Buffer> {
    if (ArrayBuffer.isView(source)) return Buffer.from(source.buffer, source.byteOffset, source.byteLength);
    if (typeof source !== 'string') return Buffer.from(source);
    const address = /url\(\s*(["']?)(.*?)\1\s*\)/.exec(source)?.[2];
    if (address === undefined) throw new Error('its source has no url()');
    const response = await requests.fetch(address);
    if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
    return Buffer.from(await response.arrayBuffer());
  }

  class FontFace {
    status: FontFaceLoadStatus = 'unloaded';
    style = 'normal';
    weight = 'normal';
    readonly #source: Source;
    #loaded: Promise<this> | undefined;

    constructor(
      public family: string,
      source: Source,
      descriptors?: FontFaceDescriptors,
    ) {
      Object.assign(this, descriptors);
      this.#source = source;
      if (typeof source !== 'string') this.load().catch((error: Error) => console.warn(error.message));
    }

    get loaded(): Promise<this> {
      return this.load();
    }

    load(): Promise<this> {
      return (this.#loaded ??= this.#run());
    }

    async #run(): Promise<this> {
      this.status = 'loading';
      try {
        register(this.family, await bytesOf(this.#source));
      } catch (error) {
        this.status = 'error';
        throw new scope.DOMException(
          `The font ${this.family} did not load: ${(error as Error).message}`,
          'NetworkError',
        );
      }
      this.status = 'loaded';
      return this;
    }
  }

  class FontFaceSet extends Set<FontFace> {
    get ready(): Promise<this> {
      return Promise.allSettled([...this].map((face) => face.load())).then(() => this);
    }

    /** `font` is as in CSS, such as '16px Inter'. */
    check(font: string): boolean {
      return this.#facesFor(font).every(({ status }) => status === 'loaded');
    }

    load(font: string): Promise<FontFace[]> {
      return Promise.all(this.#facesFor(font).map((face) => face.load()));
    }

    #facesFor(font: string): FontFace[] {
      return [...this].filter(({ family }) => font.includes(family));
    }
  }

  supply(scope, 'FontFace', FontFace);
  supply(scope.document, 'fonts', new FontFaceSet());
}
