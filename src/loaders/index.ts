// What the layers above may import of the loaders.
export { changeMaterials, inPlainColor } from './default-styles.js';
export { loadEnvironment } from './environment/load-environment.js';
export { type LoadOptions, loadModel, nameOfModel, warningsTo } from './load-model.js';
export { stratifiedSample } from './point-spacing.js';
export type { LoadProgress, ModelSource } from './sources/types.js';
export { createSrgbTables } from './srgb.js';
export type { Model, ModelFormat } from './types.js';
