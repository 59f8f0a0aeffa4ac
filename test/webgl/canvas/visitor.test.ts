// A visitor's frames are drawn in the background, and an automated browser's at once. Both must get the same bytes.
import { describe, expect, it } from 'vitest';
import { NO_WEBGL_FLAGS, VISITOR_FLAG, shouldSkipChromium } from '../../support/chromium.js';
import { postedInFirefox, shouldSkipFirefox } from '../../support/firefox.js';
import { screenshotOfCanvas, serveProject, useChromium } from './browser.js';

describe.skipIf(shouldSkipChromium())('a visitor', () => {
  const openAutomated = useChromium();
  const open = useChromium([...NO_WEBGL_FLAGS, VISITOR_FLAG]);

  async function expectSameAsAutomated(visitor) {
    const automated: typeof visitor = await (await openAutomated('frames.html')).evaluate('played');
    expect(automated).toMatchObject({ isAutomated: true });
    expect(visitor).toMatchObject({ isAutomated: false, reads: automated.reads });
    automated.shown.forEach((frames, canvas) => {
      // A frame may be left out, but none is torn or out of order, and the last one shows.
      const order = visitor.shown[canvas].map((frame) => frames.indexOf(frame));
      expect(order).not.toContain(-1);
      expect(order).toEqual(order.toSorted((a, b) => a - b));
      expect(new Set(order).size).toBeGreaterThan(12);
      expect(visitor.shown[canvas].at(-1)).toBe(frames.at(-1));
    });
  }

  describe.each([false, true])('of a page with isolation %s', (isolated) => {
    it('gets the bytes that an automated browser does, in Chromium', async () => {
      await expectSameAsAutomated(await (await open('frames.html', { isolated })).evaluate('played'));
    });

    it.skipIf(shouldSkipFirefox())('gets them in Firefox', { timeout: 120_000 }, async () => {
      await expectSameAsAutomated(JSON.parse(await postedInFirefox(`${await serveProject({ isolated })}frames.html`)));
    });

    it('pays for no picture that is out of view, but can read it, and sees the last when it is back', async () => {
      const page = await open('script-tag.html', { isolated });
      const facts = await page.evaluate(async () => {
        const canvas = document.querySelector('canvas')!;
        const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true })!;
        canvas.style.marginTop = '500vh';
        await new Promise((resolve) => new IntersectionObserver(resolve).observe(canvas));
        let paints = 0;
        const putImageData = Reflect.get(CanvasRenderingContext2D.prototype, 'putImageData');
        CanvasRenderingContext2D.prototype.putImageData = function (...args) {
          paints++;
          Reflect.apply(putImageData, this, args);
        };
        async function fill(reds: number[]) {
          for (const red of reds) {
            await new Promise(requestAnimationFrame);
            gl.clearColor(red / 255, 0, 1, 1);
            gl.clear(gl.COLOR_BUFFER_BIT);
          }
        }
        await fill([1, 2, 3, 4]);
        const pixel = new Uint8Array(4);
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        await fill([5, 6, 7]);
        await new Promise(requestAnimationFrame);
        return { paints, pixel: [...pixel] };
      });
      expect(facts).toEqual({ paints: 0, pixel: [4, 0, 255, 255] });
      await page.evaluate(() => document.querySelector('canvas')!.scrollIntoView());
      await expect
        .poll(async () => (await screenshotOfCanvas(page)).slice(0, 4), { timeout: 10_000 })
        .toEqual([7, 0, 255, 255]);
    });

    it('gets back what a frame that was out of view drew for later frames', async () => {
      const page = await open('script-tag.html', { isolated });
      const pixels = await page.evaluate(async () => {
        const canvas = document.querySelector('canvas')!;
        const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true, antialias: false })!;
        canvas.style.marginTop = '500vh';
        await new Promise((resolve) => new IntersectionObserver(resolve).observe(canvas));
        const history = gl.createTexture();
        gl.bindTexture(gl.TEXTURE_2D, history);
        gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 8, 1);
        for (let frame = 0; frame < 8; frame++) {
          await new Promise(requestAnimationFrame);
          gl.clearColor((frame + 1) / 255, 0, 0, 1);
          gl.clear(gl.COLOR_BUFFER_BIT);
          if (frame % 2) gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, frame, 0, 0, 0, 1, 1);
        }
        await new Promise(requestAnimationFrame);
        gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, history, 0);
        const row = new Uint8Array(32);
        gl.readPixels(0, 0, 8, 1, gl.RGBA, gl.UNSIGNED_BYTE, row);
        return [...row].filter((_, i) => i % 4 === 0);
      });
      expect(pixels).toEqual([0, 2, 0, 4, 0, 6, 0, 8]);
    });
  });
});
