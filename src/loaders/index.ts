export { loadModel, type LoadOptions } from './load-model.js';
export type { RenderModelOptions } from './picture/options.js';
export { renderModel, renderTurntable } from './render-model.js';
export type { LoadProgress, ModelSource } from './sources/types.js';
export type { Model, ModelFormat } from './types.js';
