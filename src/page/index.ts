export { showModel } from './show-model.js';
export type { ModelView, ShowModelOptions, ViewSettings } from './types.js';
