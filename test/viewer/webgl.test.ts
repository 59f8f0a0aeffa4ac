import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { shouldSkipChromium, useApp } from './support.js';

describe.skipIf(shouldSkipChromium())('the WebGL page', () => {
  const app = useApp();

  it('runs three.js where the browser has no WebGL, with its frame time and the tag that does it', async () => {
    const page = await app.visit('webgl.html', { viewport: { width: 360, height: 700 } });
    await page.locator('#stats', { hasText: /^[\d.]+ ms a frame · 800×500 · WebGL 2 by Rastrum$/ }).waitFor();
    const { data, channels } = decode(await page.locator('canvas').screenshot());
    const colors = Array.from({ length: data.length / channels }, (_, i) =>
      data.subarray(i * channels, i * channels + 3).join(),
    );
    expect(new Set(colors).size).toBeGreaterThan(2000);
    expect(await page.textContent('#tag')).toBe('<script src="webgl-fallback.js" data-when="always"></script>');
    expect(await page.textContent('#source')).toContain('new THREE.WebGLRenderer');
    expect(await page.textContent('#source')).not.toMatch(/rastrum/i);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('does not credit Rastrum when its script is missing', async () => {
    const page = await app.visit('webgl.html');
    await page.route('**/webgl-fallback.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '' }));
    await page.reload();
    expect([await page.textContent('#error'), await page.textContent('#stats')]).toEqual([
      expect.stringContaining('did not load'),
      '',
    ]);
  });
});
