import { writeFile } from 'node:fs/promises';
import { extname, parse } from 'node:path';
import { createRasterizer, encodePng } from 'rastrum';
import { readGltfFile } from '../loaders/gltf.js';
import { createPreview } from '../loaders/preview.js';
import type { Rgba, Size } from './options.js';

interface RenderOptions {
  output?: string;
  size: Size;
  background: Rgba;
  samples: 1 | 4;
  threads?: number;
}

export async function render(modelPath: string, options: RenderOptions): Promise<void> {
  const { output = `${parse(modelPath).name}.png`, size, background, samples, threads } = options;
  // This also keeps a slip of the hand from overwriting a model.
  if (extname(output).toLowerCase() !== '.png') throw new Error(`${output}: the output's name must end in .png`);

  const raster = await createRasterizer({ ...size, samples, threads });
  try {
    const preview = await blamingFile(modelPath, async () => createPreview(raster, await readGltfFile(modelPath)));
    raster.clear({ color: background });
    preview.draw();
    const { color } = await raster.finish();
    const png = await encodePng({ ...size, color: background[3] === 1 ? opaque(color) : unpremultiplied(color) });
    await blamingFile(output, () => writeFile(output, png));
  } finally {
    await raster.dispose();
  }
}

async function blamingFile<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    const { code, message, path: missingPath = path } = cause as NodeJS.ErrnoException;
    const missing = missingPath === path ? 'no such file or folder' : `${missingPath} is missing`;
    throw new Error(`${path}: ${code === 'ENOENT' ? missing : message}`, { cause });
  }
}

/** Fragments that pass an alpha cut-off keep their alpha, which would let a viewer's backdrop through. */
function opaque(rgba: ArrayLike<number>): Uint8Array {
  const result = new Uint8Array(rgba);
  for (let alphaAt = 3; alphaAt < result.length; alphaAt += 4) result[alphaAt] = 255;
  return result;
}

/** Blending and multisampling over transparent black leave colour multiplied by alpha; a PNG stores it plain. */
function unpremultiplied(rgba: ArrayLike<number>): Uint8ClampedArray {
  const result = new Uint8ClampedArray(rgba);
  for (let at = 0; at < result.length; at += 4) {
    const alpha = result[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let channel = 0; channel < 3; channel++) result[at + channel] *= 255 / alpha;
  }
  return result;
}
