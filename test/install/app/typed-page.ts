import { type ModelView, showModel } from 'rastrum/page';

const canvas = document.createElement('canvas');
export const view: ModelView = await showModel(canvas, 'fox.glb', { shadows: true, onPick: (hit) => hit?.node.name });

// @ts-expect-error The number of threads is settled at the start.
await view.set({ threads: 2 });
