// Textures from what a page has, where a 2D canvas alone would spoil the colours.
import { encodePng } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { shouldSkipChromium } from '../../support/chromium.js';
import { postedInFirefox, shouldSkipFirefox } from '../../support/firefox.js';
import { serveProject, useChromium } from './browser.js';

const STRAIGHT = [255, 10, 0, 255, 200, 100, 50, 0, 200, 101, 3, 5, 7, 255, 90, 128];
const PREMULTIPLIED = [255, 10, 0, 255, 0, 0, 0, 0, 4, 2, 0, 5, 4, 128, 45, 128];

declare const upload: (source, premultiplies?: boolean) => number[];

/** Runs in the page. */
function defineUpload() {
  const gl = document.createElement('canvas').getContext('webgl2')!;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  Object.assign(window, {
    upload(source, premultiplies = false) {
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, premultiplies);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
      const texels = new Uint8Array(16);
      gl.readPixels(0, 0, 2, 2, gl.RGBA, gl.UNSIGNED_BYTE, texels);
      return [...texels];
    },
  });
}

describe.skipIf(shouldSkipChromium())('a texture', () => {
  const openPage = useChromium();
  async function open() {
    const page = await openPage('blank.html', { hasInitScript: true });
    await page.evaluate(defineUpload);
    return page;
  }

  it('has the exact colours of ImageData, bitmaps, PNG images and canvases', async () => {
    const png = [...(await encodePng({ width: 2, height: 2, color: Uint8Array.from(STRAIGHT) }))];
    const page = await open();
    const { straight, premultiplied } = await page.evaluate(
      async ([bytes, file]) => {
        const data = new ImageData(Uint8ClampedArray.from(bytes), 2, 2);
        const image = new Image(9, 9);
        image.src = URL.createObjectURL(new Blob([Uint8Array.from(file)], { type: 'image/png' }));
        await image.decode();
        const painter = new OffscreenCanvas(2, 2).getContext('2d')!;
        painter.putImageData(data, 0, 0);
        const bitmap = (premultiplyAlpha) => createImageBitmap(data, { premultiplyAlpha });
        const [plainBitmap, multipliedBitmap] = [await bitmap('none'), await bitmap('premultiply')];
        return {
          straight: [upload(data), upload(image), upload(plainBitmap, true)],
          premultiplied: [...[data, image, painter.canvas].map((it) => upload(it, true)), upload(multipliedBitmap)],
        };
      },
      [STRAIGHT, png],
    );
    expect(straight).toEqual(Array(3).fill(STRAIGHT));
    expect(premultiplied).toEqual(Array(4).fill(PREMULTIPLIED));
  });

  const CLEAR = [200, 100, 50, 0, 200, 100, 50, 3];
  const FROM_ELEMENTS = {
    ...Object.fromEntries(
      ['shown', 'webp', 'revoked', 'decoded', 'listened', 'cached', 'unconverted'].map((name) => [name, CLEAR]),
    ),
    grey: 127,
    turned: [4, 8],
    svg: [64, 32],
  };

  it("has an image's own bytes and size, however it was loaded, with no second request", async () => {
    const page = await openPage('images.html');
    expect(await page.evaluate('uploaded')).toEqual({
      ...FROM_ELEMENTS,
      linear: [229, 168, 122, 0, 229, 168, 122, 3],
      oddGamma: [200, 100, 50, 0, 219, 140, 88, 3],
      convertedGrey: 145,
    });
    const requests =
      "performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.webp') || name.endsWith('?decoded'))";
    expect(await page.evaluate(`${requests}.length`)).toBe(2);
  });

  it.skipIf(shouldSkipFirefox())('has them in Firefox, which decodes later', { timeout: 120_000 }, async () => {
    expect(JSON.parse(await postedInFirefox(`${await serveProject()}images.html`))).toMatchObject(FROM_ELEMENTS);
  });

  it('has them from a frame that has its own copy of the script', async () => {
    const page = await open();
    const texels = await page.evaluate(async () => {
      const frame = document.body.appendChild(document.createElement('iframe')).contentDocument!;
      const image = Object.assign(frame.createElement('img'), { src: 'images/clear.webp' });
      await image.decode();
      return upload(image).slice(0, 8);
    });
    expect(texels).toEqual(CLEAR);
  });

  it('comes from video, and from a VideoFrame', async () => {
    const page = await open();
    const texels = await page.evaluate(async () => {
      const painter = Object.assign(document.createElement('canvas'), { width: 2, height: 2 }).getContext('2d')!;
      const video = Object.assign(document.createElement('video'), { muted: true });
      video.srcObject = painter.canvas.captureStream();
      painter.fillStyle = 'white';
      painter.fillRect(0, 0, 2, 2);
      await video.play();
      return [upload(video), upload(new VideoFrame(painter.canvas, { timestamp: 0 }))];
    });
    expect(texels).toEqual(Array(2).fill(Array(16).fill(255)));
  });

  it('takes its layers from a canvas that is taller than a texture can be', async () => {
    const page = await open();
    const error = await page.evaluate(() => {
      const [gl, layers] = [new OffscreenCanvas(1, 1).getContext('webgl2')!, new OffscreenCanvas(1, 20_000)];
      layers.getContext('2d');
      gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
      gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.RGBA, 1, 1000, 20, 0, gl.RGBA, gl.UNSIGNED_BYTE, layers);
      return gl.getError();
    });
    expect(error).toBe(0);
  });

  it('is refused from another origin, and the next one is not', async () => {
    const foreign = new URL('/docs/images/views.png', await serveProject()).href;
    const page = await open();
    const outcomes = await page.evaluate(async (url) => {
      const image = Object.assign(new Image(), { src: url });
      await image.decode();
      const [tainted, clean] = [0, 1].map(() => new OffscreenCanvas(image.width, image.height).getContext('2d')!);
      tainted.drawImage(image, 0, 0);
      return [image, await createImageBitmap(image), tainted.canvas, clean.canvas].map((source) => {
        try {
          return upload(source).length;
        } catch (error) {
          return (error as Error).name;
        }
      });
    }, foreign);
    expect(outcomes).toEqual(['SecurityError', 'SecurityError', 'SecurityError', 16]);
  });
});
