import { writeFile } from 'node:fs/promises';
import { extname, parse } from 'node:path';
import { createRasterizer, createRenderer, encodePng, fitCamera, sceneBounds } from 'rastrum';
import type { ProjectionName, ViewName } from 'rastrum';
import { readGltfFile } from '../loaders/gltf.js';
import type { Rgba, Size } from './options.js';

interface RenderOptions {
  output?: string;
  size: Size;
  view?: ViewName;
  projection?: ProjectionName;
  background: Rgba;
  samples: 1 | 4;
  threads?: number;
}

export async function render(modelPath: string, options: RenderOptions): Promise<void> {
  const { output = `${parse(modelPath).name}.png`, size, view, projection, background, samples, threads } = options;
  // This also keeps a slip of the hand from overwriting a model.
  if (extname(output).toLowerCase() !== '.png') throw new Error(`${output}: the output's name must end in .png`);

  const scene = await blamingFile(modelPath, () => readGltfFile(modelPath));
  const camera = fitCamera(sceneBounds(scene), { view, projection, aspect: size.width / size.height });
  const raster = await createRasterizer({ ...size, samples, threads });
  try {
    const frame = await blamingFile(modelPath, () => createRenderer(raster).render(scene, camera, { background }));
    const png = await encodePng(frame);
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
