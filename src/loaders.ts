export { loadEnvironment, loadModel } from './loaders/index.js';
export type { LoadOptions, LoadProgress, Model, ModelFormat, ModelSource } from './loaders/index.js';
export type { RenderAnimationOptions, RenderModelOptions } from './picture/options.js';
export { renderAnimation, renderModel, renderTurntable } from './picture/render-model.js';
