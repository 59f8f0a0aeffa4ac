// The fallback script in a page: what it leaves alone, what is shown, and every way of reading a canvas.
import { describe, expect, it } from 'vitest';
import { SWIFTSHADER_FLAGS, shouldSkipChromium } from '../../support/chromium.js';
import { FALLBACK, screenshotOfCanvas, useChromium } from './browser.js';

declare const add: (attributes?: object, canvas?) => WebGL2RenderingContext & { canvas };
declare const fill: (gl, color: number[]) => void;
declare const pixelOf: (source) => number[];
declare const stored: (gl) => number[];
declare const nextFrame: () => Promise<unknown>;

/** Runs in the page, and defines the functions that are declared above. */
function defineHelpers() {
  Object.assign(window, {
    add(attributes, canvas = document.body.appendChild(document.createElement('canvas'))) {
      return Object.assign(canvas, { width: 4, height: 4 }).getContext('webgl2', attributes);
    },
    fill(gl, color) {
      gl.clearColor(...color.map((value) => value / 255));
      gl.clear(gl.COLOR_BUFFER_BIT);
    },
    pixelOf(source) {
      const painter = document.createElement('canvas').getContext('2d')!;
      painter.drawImage(source, 0, 0);
      return [...painter.getImageData(0, 0, 1, 1).data];
    },
    stored(gl) {
      const pixel = new Uint8Array(4);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return [...pixel];
    },
    nextFrame: () => new Promise(requestAnimationFrame),
  });
}

describe.skipIf(shouldSkipChromium())('where the browser has WebGL', () => {
  const open = useChromium(SWIFTSHADER_FLAGS);

  it('the script changes nothing and starts nothing', async () => {
    const page = await open('blank.html');
    const listValues = await page.evaluateHandle(() => () => {
      const owners = [
        window,
        HTMLCanvasElement.prototype,
        OffscreenCanvas.prototype,
        CanvasRenderingContext2D.prototype,
      ];
      const descriptors = owners.flatMap((owner) => Object.values(Object.getOwnPropertyDescriptors(owner)));
      return descriptors.map(({ value, ...accessors }) => value ?? Reflect.get(accessors, 'set'));
    });
    await page.evaluate('WebAssembly = Worker = null');
    const before = await listValues.evaluateHandle((list) => list());
    await page.addScriptTag({ path: FALLBACK });
    const changes = await listValues.evaluate(
      (list, old) => list().filter((it, i) => !Object.is(it, old[i])).length,
      before,
    );
    expect(changes).toBe(0);
  });
});

describe.skipIf(shouldSkipChromium())('where the browser has only WebGL 1', () => {
  const open = useChromium([...SWIFTSHADER_FLAGS, '--disable-webgl2']);

  it('the script adds WebGL 2, and the objects of both are instances of the classes', async () => {
    const page = await open('blank.html', { hasInitScript: true });
    const facts = await page.evaluate(() =>
      ['webgl', 'webgl2'].map((kind) => {
        const gl = document.createElement('canvas').getContext(kind) as WebGLRenderingContext;
        return { isOurs: gl.getParameter(gl.VENDOR) === 'Rastrum', isBuffer: gl.createBuffer() instanceof WebGLBuffer };
      }),
    );
    expect(facts).toEqual([false, true].map((isOurs) => ({ isOurs, isBuffer: true })));
  });
});

describe.skipIf(shouldSkipChromium())('where the browser has no WebGL', () => {
  const openPage = useChromium();
  async function open() {
    const page = await openPage('blank.html', { hasInitScript: true });
    await page.evaluate(defineHelpers);
    return page;
  }

  it('the script starts its threads while the page is idle, without a word or a trace in later contexts', async () => {
    const page = await openPage('blank.html', { isolated: true });
    const messages: string[] = [];
    page.on('console', (message) => /webgl/i.test(message.text()) && messages.push(message.text()));
    await Promise.all([page.waitForEvent('worker'), page.addScriptTag({ path: FALLBACK })]);
    await page.evaluate(defineHelpers);
    const pixel = await page.evaluate(async () => {
      for (let i = 0; i < 6; i++) await new Promise((resolve) => requestIdleCallback(resolve));
      return stored(add());
    });
    expect(pixel).toEqual([0, 0, 0, 0]);
    expect(messages).toEqual([]);
  });

  it('the script adds no global, and its contexts and objects are instances of the classes', async () => {
    const page = await openPage('blank.html');
    const names = 'Object.getOwnPropertyNames(window).sort()';
    const before = await page.evaluate(names);
    await page.addScriptTag({ path: FALLBACK });
    expect(await page.evaluate(names)).toEqual(before);
    const facts = await page.evaluate(() => {
      const [canvas, painted] = [document.createElement('canvas'), document.createElement('canvas')];
      const [gl2, gl1] = [canvas.getContext('webgl2')!, new OffscreenCanvas(1, 1).getContext('webgl')!];
      painted.getContext('2d');
      return {
        names: [gl2.constructor.name, gl1.constructor.name],
        instances: [
          gl2 instanceof WebGL2RenderingContext,
          gl1 instanceof WebGLRenderingContext,
          gl2.createBuffer() instanceof WebGLBuffer,
        ],
        others: [canvas.getContext('2d'), canvas.getContext('webgl'), painted.getContext('webgl2')],
      };
    });
    expect(facts).toEqual({
      names: ['WebGL2RenderingContext', 'WebGLRenderingContext'],
      instances: [true, true, true],
      others: [null, null, null],
    });
  });

  it.each([
    ['is added to the page', [255, 128, 0, 51], '', [255, 128, 160]],
    ['is added where alpha is zero', [90, 0, 0, 0], '', [90, 0, 200]],
    ['keeps its hue without half floats', [255, 128, 0, 51], 'bytes', [255, 128, 0]],
  ])('a colour above its alpha %s', async (_, color, lack, expected) => {
    const page = await open();
    await page.evaluate(
      ([given, hasOnlyBytes]) => {
        if (hasOnlyBytes)
          OffscreenCanvasRenderingContext2D.prototype.createImageData = (...size) => new ImageData(size[0], size[1]);
        document.body.style.background = 'rgb(0 0 200)';
        fill(add(), given);
      },
      [color, lack],
    );
    expect((await screenshotOfCanvas(page)).slice(0, 3)).toEqual(expected);
  });

  it.each(['display: none', 'margin-top: 20000px'])('a canvas with %s keeps its frame', async (style) => {
    const page = await open();
    const pixel = await page.evaluate(async (cssText) => {
      const gl = add();
      gl.canvas.style.cssText = cssText;
      fill(gl, [0, 255, 0, 255]);
      for (let i = 0; i < 3; i++) await nextFrame();
      return stored(gl);
    }, style);
    expect(pixel).toEqual([0, 255, 0, 255]);
  });

  it("the page's own resize observer still reads the frame", async () => {
    const page = await open();
    const pixel = await page.evaluate(async () => {
      const gl = add();
      fill(gl, [255, 0, 0, 255]);
      await nextFrame();
      await nextFrame();
      return new Promise((resolve) => {
        new ResizeObserver(() => resolve(stored(gl))).observe(gl.canvas);
        fill(gl, [0, 255, 0, 255]);
      });
    });
    expect(pixel).toEqual([0, 255, 0, 255]);
  });

  it.each([true, false])(
    "an iframe has WebGL, and draws the page's canvas (with its own script: %s)",
    async (hasInitScript) => {
      const page = await openPage('blank.html', { hasInitScript });
      if (!hasInitScript) await page.addScriptTag({ path: FALLBACK });
      await page.evaluate(defineHelpers);
      const pixels = await page.evaluate(() => {
        const inner = document.body.appendChild(document.createElement('iframe')).contentDocument!;
        const [outside, inside] = [add(), add({}, inner.createElement('canvas'))];
        fill(outside, [0, 255, 0, 255]);
        fill(inside, [0, 0, 255, 255]);
        const painter = inner.createElement('canvas').getContext('2d')!;
        painter.drawImage(outside.canvas, 0, 0);
        return [[...painter.getImageData(0, 0, 1, 1).data], pixelOf(inside.canvas)];
      });
      expect(pixels).toEqual([
        [0, 255, 0, 255],
        [0, 0, 255, 255],
      ]);
    },
  );

  it.each([
    [{}, [255, 204, 204]],
    [{ premultipliedAlpha: false }, [214, 204, 204]],
    [{ alpha: false }, [51, 0, 0]],
  ])('the picture shows over the page with %j', async (attributes, expected) => {
    const page = await open();
    await page.evaluate((given) => fill(add(given), [51, 0, 0, 51]), attributes);
    expect((await screenshotOfCanvas(page)).slice(0, 3)).toEqual(expected);
  });

  it('a frame is kept until the page is painted, and then only if asked or unseen', async () => {
    const page = await open();
    const alphas = await page.evaluate(async () => {
      const contexts = [
        add(),
        add({ preserveDrawingBuffer: true }),
        add({}, document.createElement('canvas')),
        add({}, new OffscreenCanvas(1, 1)),
      ];
      const read = () => contexts.map((gl) => Math.max(stored(gl)[3], pixelOf(gl.canvas)[3]));
      requestAnimationFrame(() => contexts.forEach((gl) => fill(gl, [0, 0, 0, 255])));
      return [await nextFrame().then(read), await nextFrame().then(read)];
    });
    expect(alphas).toEqual([
      [255, 255, 255, 255],
      [0, 255, 255, 255],
    ]);
  });

  it('transferToImageBitmap takes even a frame that is to be preserved', async () => {
    const page = await open();
    const alphas = await page.evaluate(() => {
      const gl = add({ preserveDrawingBuffer: true }, new OffscreenCanvas(1, 1));
      fill(gl, [0, 0, 0, 255]);
      return [pixelOf(gl.canvas.transferToImageBitmap())[3], stored(gl)[3]];
    });
    expect(alphas).toEqual([255, 0]);
  });

  it("the script is not disturbed by a page's own Array.from", async () => {
    const page = await open();
    const pixel = await page.evaluate(() => {
      Array.from = () => [];
      const gl = add();
      gl.clearBufferfv(gl.COLOR, 0, new Set([0, 1, 0.2, 0.4]) as never);
      return stored(gl);
    });
    expect(pixel).toEqual([0, 255, 51, 102]);
  });

  it('drawing inside a resize observer raises no error', async () => {
    const page = await open();
    const errors = await page.evaluate(async () => {
      const [gl, messages] = [add(), [] as string[]];
      addEventListener('error', ({ message }) => messages.push(message));
      new ResizeObserver(() => fill(gl, [0, 255, 0, 255])).observe(gl.canvas);
      for (let frame = 0; frame < 3; frame++) await nextFrame();
      return messages;
    });
    expect(errors).toEqual([]);
    expect((await screenshotOfCanvas(page)).slice(0, 3)).toEqual([0, 255, 0]);
  });

  it('every way of changing the size clears', async () => {
    const page = await open();
    const results = await page.evaluate(() => {
      const gl = add();
      const ways = [(it) => (it.width = 4), (it) => it.setAttribute('width', '7'), (it) => it.removeAttribute('width')];
      return ways.map((resize) => {
        fill(gl, [255, 0, 0, 255]);
        resize(gl.canvas);
        return [gl.drawingBufferWidth, stored(gl)[3], pixelOf(gl.canvas)[3]];
      });
    });
    expect(results).toEqual([[4, 255, 255], ...[7, 300].map((width) => [width, 0, 0])]);
  });

  it('every way of reading sees what has just been drawn', async () => {
    const page = await open();
    const greens = await page.evaluate(async () => {
      const decode = async (url) => createImageBitmap(await (await fetch(url)).blob());
      const ofAny = {
        drawImage: (canvas) => canvas,
        createImageBitmap: (canvas) => createImageBitmap(canvas),
        VideoFrame: (canvas) => new VideoFrame(canvas, { timestamp: 0 }),
        createPattern(canvas) {
          const painter = new OffscreenCanvas(1, 1).getContext('2d')!;
          painter.fillStyle = painter.createPattern(canvas, 'repeat')!;
          painter.fillRect(0, 0, 1, 1);
          return painter.canvas;
        },
      };
      const ofElement = {
        toDataURL: (canvas) => decode(canvas.toDataURL()),
        jpeg: (canvas) => decode(canvas.toDataURL('image/jpeg', 1)),
        toBlob: (canvas) => new Promise<Blob>((resolve) => canvas.toBlob(resolve)).then(createImageBitmap),
      };
      const ofOffscreen = {
        convertToBlob: (canvas) => canvas.convertToBlob().then(createImageBitmap),
        transferToImageBitmap: (canvas) => canvas.transferToImageBitmap(),
      };
      const results = {};
      for (const [gl, readers] of [
        [add(), ofElement],
        [add({}, new OffscreenCanvas(1, 1)), ofOffscreen],
      ] as const) {
        for (const [name, read] of Object.entries({ ...ofAny, ...readers })) {
          fill(gl, [0, 0, 0, 255]);
          pixelOf(gl.canvas);
          fill(gl, [0, 255, 0, 255]);
          const made = read(gl.canvas);
          results[`${name} of ${gl.canvas.constructor.name}`] = pixelOf(made instanceof Promise ? await made : made)[1];
        }
      }
      return results;
    });
    expect(Object.keys(greens)).toHaveLength(13);
    expect(Object.entries(greens).filter(([, green]) => green !== 255)).toEqual([]);
  });
});
