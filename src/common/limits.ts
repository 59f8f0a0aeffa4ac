// What a rasterizer takes. Loaders refuse more before they allocate it.
export const MAX_VERTICES = 2 ** 26;
export const MAX_INDICES = 2 ** 28;
export const MAX_INSTANCES = 2 ** 24;
