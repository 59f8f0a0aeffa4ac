// Drives and reads the model viewer's page.
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { PATIENCE } from './support.js';

/** A quad with a texture, in three files. */
export const quadFiles = (texture: Uint8Array) => ({
  'quad.obj':
    'mtllib quad.mtl\no <i>Sheet\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl <u>Paper\nf 1/1 2/2 3/3 4/4\n',
  'quad.mtl': 'newmtl <u>Paper\nKd 1 1 1\nmap_Kd maps/paper.png\n',
  'maps/paper.png': texture,
});

/** What the canvas shows once that is final. `red` and `blue` are shares of it, and `extent` is the size of what is not background. */
export function readCanvas(page: Page) {
  return page.locator('canvas').evaluate(async (canvas: HTMLCanvasElement) => {
    do await new Promise(requestAnimationFrame);
    while (canvas.ariaBusy);
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
    const colors = new Uint32Array(data.buffer);
    const [columns, rows] = [new Set<number>(), new Set<number>()];
    let [red, blue] = [0, 0];
    colors.forEach((color, i) => {
      if (data[4 * i] > data[4 * i + 2] + 100) red += 1 / colors.length;
      if (data[4 * i + 2] > data[4 * i] + 100) blue += 1 / colors.length;
      if (color === colors[0]) return;
      columns.add(i % width);
      rows.add(Math.floor(i / width));
    });
    const edges = [columns, rows].map((seen) => [Math.min(...seen), Math.max(...seen)]);
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', data)).join();
    return {
      width,
      height,
      digest,
      red,
      blue,
      colorCount: new Set(colors).size,
      edges,
      extent: [columns.size, rows.size],
    };
  });
}

export async function expectNewPicture(page: Page, act: () => Promise<unknown>): Promise<void> {
  const { digest } = await readCanvas(page);
  await act();
  await expect.poll(async () => (await readCanvas(page)).digest, PATIENCE).not.toBe(digest);
}

export async function drop(page: Page, files: Record<string, string | Uint8Array>): Promise<void> {
  await page.evaluate(
    (files) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of files) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    Object.entries(files).map(([path, content]) => ({
      name: path.split('/').at(-1)!,
      bytes: [...Buffer.from(content)],
    })),
  );
}

export async function expectQuad(page: Page): Promise<void> {
  // Two of them are the ground that takes the shadow.
  await page.locator('#stats', { hasText: /· 4 triangles/ }).waitFor();
  const { red, blue } = await readCanvas(page);
  expect(Math.min(red, blue)).toBeGreaterThan(0.03);
}
