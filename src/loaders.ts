export { loadEnvironment } from './loaders/environment/load-environment.js';
export { loadModel, type LoadOptions } from './loaders/load-model.js';
export type { RenderAnimationOptions, RenderModelOptions } from './picture/options.js';
export { renderAnimation, renderModel, renderTurntable } from './picture/render-model.js';
export type { LoadProgress, ModelSource } from './loaders/sources/types.js';
export type { Model, ModelFormat } from './loaders/types.js';
