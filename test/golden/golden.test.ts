// `npm run golden` records the hashes again. A commit that changes one says why.
import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { encodePng } from 'rastrum';
import { expect, test } from 'vitest';
import { GOLDEN_FRAMES } from './frames.js';

const PICTURES = new URL('../../.bench/golden/', import.meta.url);

test('each frame has the bytes that are on record', async () => {
  await mkdir(PICTURES, { recursive: true });
  let hashes = '';
  for (const [name, draw] of Object.entries(GOLDEN_FRAMES)) {
    const frame = await draw();
    await writeFile(new URL(`${name.replace(/\W+/g, '-')}.png`, PICTURES), await encodePng(frame));
    expect(new Set(frame.color).size, `levels in ${name}`).toBeGreaterThan(16);
    hashes += `${createHash('sha256').update(frame.color).digest('hex').slice(0, 16)}  ${name}\n`;
  }
  await expect(hashes).toMatchFileSnapshot('hashes.txt');
});
