export { loadModel, type LoadOptions } from './load-model.js';
export type { LoadProgress, ModelSource } from './sources/types.js';
export type { Model, ModelFormat } from './types.js';
