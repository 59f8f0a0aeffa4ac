import { type Shading, createRasterizer } from 'rastrum';
import { checkBoolean, checkChoice, checkFinite, checkInteger, checkObject, checkRange } from '../common/check.js';
import { Pace, type Steps, checkSignal, untilAborted } from '../common/pace.js';
import {
  type LoadOptions,
  type Model,
  type ModelSource,
  loadModel,
  nameOfModel,
  warningsTo,
} from '../loaders/index.js';
import type { Pixels } from '../output/pixels.js';
import { checkDepthOptions } from './depth-image.js';
import { drawFrames } from './draw-frames.js';
import { explainEmptyModel } from './empty-model.js';
import { animationWriter, stillWriter } from './files/index.js';
import { MAX_ANIMATED_FRAMES, type Motion, playing, turning } from './motion.js';
import { type RenderAnimationOptions, type RenderModelOptions, checkVariant } from './options.js';
import { POINT_SIZES } from './lines-and-points.js';
import { checkViewOptions } from './views.js';

type Move = (model: Model, options: RenderModelOptions) => Steps<Motion>;

/** Even depth needs the colour map, whose alpha may cut holes. */
const MAPS_READ: Record<Shading, LoadOptions['maps']> = {
  physical: 'all',
  lambert: 'color',
  flat: 'color',
  normals: 'all',
  unlit: 'color',
  depth: 'color',
};

function mapsFor({ shading = 'physical', style }: RenderModelOptions): LoadOptions['maps'] {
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
 * Loads a model and draws it, framed and lit, as a PNG, JPEG or WebP file.
 *
 * @example await writeFile('chair.png', await renderModel('chair.glb', { width: 256, height: 256 }));
 */
export async function renderModel(source: ModelSource, options: RenderModelOptions = {}) {
  const files: Uint8Array<ArrayBuffer>[] = [];
  for await (const file of renderTurntable(source, 1, options)) files.push(file);
  return files[0];
}

/**
 * As `renderModel`, but yields a file for each step of a full turn, counter-clockwise seen from above. One camera
 * frames them all.
 *
 * @example for await (const png of renderTurntable('chair.glb', 36)) await writeFile(`${frame++}.png`, png);
 */
export async function* renderTurntable(
  source: ModelSource,
  frames: number,
  options: RenderModelOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const write = stillWriter(checkObject('options', options));
  checkInteger('frames', frames, 1, Number.MAX_SAFE_INTEGER);
  for await (const picture of drawModel(source, options, (model, all) => turning(model, frames, all)))
    yield await untilAborted(write(picture), options.signal);
}

/**
 * As `renderModel`, but gives one animated PNG or WebP file that loops: of one of the model's animations, or of a turn.
 *
 * @example await writeFile('run.webp', await renderAnimation('fox.glb', { animation: 'Run', imageFormat: 'webp' }));
 */
export async function renderAnimation(
  source: ModelSource,
  options: RenderAnimationOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const { turntable, fps = 25 } = checkObject('options', options);
  const write = animationWriter(options, checkInteger('fps', fps, 1, 60));
  if (turntable !== undefined) checkInteger('turntable', turntable, 1, MAX_ANIMATED_FRAMES);
  if ((options as RenderModelOptions).depthBits === 16) throw new RangeError('depth with 16 bits cannot be animated');
  const move: Move = (model, all) => (turntable ? turning(model, turntable, all) : playing(model, fps, all));
  return untilAborted(write(drawModel(source, options, move) as AsyncIterable<Pixels>), checkSignal(options.signal));
}

async function* drawModel(source: ModelSource, given: RenderModelOptions, move: Move) {
  const options = { ...given, onWarning: warningsTo(source, given) };
  const { width, height, samples = 4, supersample = 1, threads, memoryLimit, signal, variant, onWarning } = options;
  checkInteger('supersample', supersample, 1, 8);
  checkRange('pointSize', options.pointSize ?? 1, ...POINT_SIZES);
  checkBoolean('keepStrays', options.keepStrays ?? false);
  checkDepthOptions(options);
  checkLightOptions(options);
  checkViewOptions(options);
  const maps = mapsFor(options);

  // The threads start while the file loads.
  const [started, loaded] = await Promise.allSettled([
    options.raster
      ? untilAborted(Promise.resolve(options.raster), checkSignal(signal))
      : createRasterizer({ width: width ?? 800, height: height ?? 600, samples, threads, memoryLimit }),
    loadModel(source, { ...options, maps, variants: variant === undefined ? [] : [variant] }),
  ]);
  if (started.status === 'rejected') throw started.reason;
  const raster = started.value;
  try {
    if (loaded.status === 'rejected') throw loaded.reason;
    const model = loaded.value;
    for (const warning of model.warnings) onWarning(warning);
    checkVariant(model.variants, variant);
    const motion = await new Pace(signal)
      .run(move(model, options))
      .catch(explainEmptyModel(model, nameOfModel(source, given)));
    yield* drawFrames(raster, model.scene, motion, options);
  } finally {
    if (!options.raster) await raster.dispose();
  }
}
