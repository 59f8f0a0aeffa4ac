import { type Shading, createRasterizer } from 'rastrum';
import { checkChoice, checkFinite, checkInteger, checkObject } from '../check.js';
import { loadModel } from '../loaders/load-model.js';
import { drawFrames } from './draw-frames.js';
import type { RenderModelOptions } from './options.js';
import { checkViewOptions } from './views.js';
import type { ModelSource } from '../loaders/sources/types.js';
import type { ReadContext } from '../loaders/types.js';

/** Even depth needs the colour map, whose alpha may cut holes. */
const MAPS_READ: Record<Shading, ReadContext['maps']> = {
  physical: 'all',
  lambert: 'color',
  flat: 'color',
  normals: 'all',
  unlit: 'color',
  depth: 'color',
};

function mapsFor({ shading = 'physical', style }: RenderModelOptions): ReadContext['maps'] {
  const maps = checkChoice('shading', shading, MAPS_READ);
  return style === 'wireframe' ? 'none' : style === 'hidden-line' ? 'color' : maps;
}

function checkLightOptions({ lights = 'auto', environmentMap, environmentRotation, background }: RenderModelOptions) {
  checkChoice('lights', lights, { auto: 0, studio: 0, file: 0 });
  if (environmentRotation !== undefined) checkFinite('environmentRotation', environmentRotation);
  if (environmentMap === undefined) {
    if (background === 'environment') throw new RangeError("background 'environment' needs an environmentMap");
    return;
  }
  if (!checkObject('environmentMap', environmentMap).data)
    throw new TypeError('environmentMap must be the awaited result of loadEnvironment(), or have its fields');
  if (lights === 'file') throw new RangeError("lights 'file' and environmentMap cannot be used together");
}

/**
 * Loads a model and draws it, framed and lit, as a PNG file.
 *
 * @example await writeFile('chair.png', await renderModel('chair.glb', { width: 256, height: 256 }));
 */
export async function renderModel(source: ModelSource, options: RenderModelOptions = {}) {
  const files: Uint8Array<ArrayBuffer>[] = [];
  for await (const png of renderTurntable(source, 1, options)) files.push(png);
  return files[0];
}

/**
 * As `renderModel`, but yields a PNG file for each step of a full turn, counter-clockwise seen from above. One camera
 * frames them all.
 *
 * @example for await (const png of renderTurntable('chair.glb', 36)) await writeFile(`${frame++}.png`, png);
 */
export async function* renderTurntable(
  source: ModelSource,
  frames: number,
  options: RenderModelOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const { width, height, samples = 4, threads, variant, onWarning } = checkObject('options', options);
  checkInteger('frames', frames, 1, Number.MAX_SAFE_INTEGER);
  checkLightOptions(options);
  checkViewOptions(options);
  const maps = mapsFor(options);

  // The threads start while the file loads.
  const [started, loaded] = await Promise.allSettled([
    options.raster ?? createRasterizer({ width: width ?? 800, height: height ?? 600, samples, threads }),
    loadModel(source, { ...options, maps, variants: variant === undefined ? [] : [variant] }),
  ]);
  if (started.status === 'rejected') throw started.reason;
  const raster = started.value;
  try {
    if (loaded.status === 'rejected') throw loaded.reason;
    for (const warning of loaded.value.warnings) onWarning?.(warning);
    const size = [width ?? raster.width, height ?? raster.height];
    if (size[0] !== raster.width || size[1] !== raster.height) raster.resize(size[0], size[1]);
    yield* drawFrames(raster, loaded.value, frames, options);
  } finally {
    if (!options.raster) await raster.dispose();
  }
}
