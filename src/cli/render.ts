import { createRasterizer } from 'rastrum';
import type { RenderModelOptions } from 'rastrum/loaders';
import { FileGuard } from './file-guard.js';
import { withMark } from './mark.js';
import { type Size, withTimeout } from './options.js';
import { type Extension, chooseFormat, planJobs } from './outputs.js';
import { fail, hideProgress, showProgress, warn } from './terminal.js';
import { writeWhole } from './write-whole.js';

/** Flags that are not named here go to the library as they are. */
interface RenderFlags extends Omit<RenderModelOptions, 'format'> {
  output?: string;
  force?: boolean;
  format?: Extension;
  size: Size;
  /** Angles are degrees here. */
  fov?: number;
  environment?: string;
  turntable?: number;
  animated?: boolean;
  fps?: number;
  fourViews?: boolean;
  stereo?: 'side-by-side' | 'red-cyan';
  depth?: boolean;
  /** In seconds. */
  timeout?: number;
}

const radians = (degrees: number | undefined) => degrees && (degrees * Math.PI) / 180;

function checkEnvironmentFlags({ environment, environmentRotation, background, lights }: RenderFlags): void {
  if (environment !== undefined) {
    if (lights === 'file') throw new Error('--environment cannot be used with --lights file');
  } else if (background === 'environment') throw new Error('--background environment needs --environment');
  else if (environmentRotation !== undefined) throw new Error('--environment-rotation needs --environment');
}

export async function render(models: string[], flags: RenderFlags): Promise<void> {
  const { output, force = false, format, animated, fps, turntable, timeout, ...drawing } = flags;
  const { size, samples, threads, fov, fourViews, stereo, depth, environment, ...rest } = drawing;
  checkEnvironmentFlags(flags);
  const { imageFormat, isOneFile } = chooseFormat(output, format);
  const isAnimated = animated ?? (turntable !== undefined && isOneFile && imageFormat === 'webp');
  if (fps !== undefined && !isAnimated) throw new Error('--fps needs --animated');
  const jobs = planJobs(models, output, format, isAnimated ? undefined : turntable);
  const frames = jobs[0].outputs.length;
  const raster = createRasterizer({ ...size, samples, threads, memoryLimit: rest.memoryLimit });
  const options: RenderModelOptions = {
    ...rest,
    raster,
    imageFormat,
    fovY: radians(fov),
    environmentRotation: radians(rest.environmentRotation),
    layout: fourViews ? 'four-view' : stereo,
    shading: depth ? 'depth' : rest.shading,
  };

  async function drawAll(): Promise<void> {
    // Imported only now, so that the threads start meanwhile.
    const { loadEnvironment, renderAnimation, renderTurntable } = await import('rastrum/loaders');
    const guard = new FileGuard(jobs, force);
    if (environment !== undefined)
      options.environmentMap = await withTimeout(timeout, (signal) =>
        loadEnvironment(environment, {
          onProgress: ({ file }) => guard.protect(file, '--environment'),
          memoryLimit: rest.memoryLimit,
          signal,
        }),
      );
    for (const [index, job] of jobs.entries()) {
      const { model, outputs, isRenamed } = job;
      const onWarning = (message: string) => warn(model, message);
      let frame = 0;
      try {
        showProgress(index * frames, jobs.length * frames, model);
        for (const path of outputs) await guard.check(path, job);
        await withTimeout(timeout, async (signal) => {
          const own = { ...options, onWarning, signal };
          const files = isAnimated
            ? [await renderAnimation(model, { ...own, turntable, fps })]
            : renderTurntable(model, frames, own);
          for await (const file of files) {
            // Drawing may have taken minutes.
            await guard.check(outputs[frame], job);
            await writeWhole(outputs[frame++], withMark(file));
            showProgress(index * frames + frame, jobs.length * frames, model);
          }
        });
        if (isRenamed) onWarning(`another model has the same name, so this one is ${outputs[0]}`);
      } catch (error) {
        // Without a rasterizer every model would fail alike.
        await raster;
        fail(error, model);
      }
    }
  }

  try {
    await Promise.all([raster, drawAll()]);
  } finally {
    hideProgress();
    await (await raster).dispose();
  }
}
