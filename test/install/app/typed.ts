import { createRasterizer, encodePng, type Program } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { loadModel, type Model } from 'rastrum/loaders';

const raster = await createRasterizer({ width: 16, height: 16 });
export const program: Program = await compileProgram(raster, { vertex: '', fragment: '' });
export const model: Model = await loadModel('model.glb');
export const png: Uint8Array = await encodePng(await raster.finish());

// Each of these would pass if an entry point's types had decayed to `any`.
// @ts-expect-error There is no such number of samples.
await createRasterizer({ width: 16, height: 16, samples: 3 });
// @ts-expect-error The fragment shader is missing.
await compileProgram(raster, { vertex: '' });
// @ts-expect-error A scene is not text.
export const scene: string = model.scene;
