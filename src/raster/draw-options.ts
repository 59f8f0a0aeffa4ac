import type { DrawOptions } from './types.js';

/**
 * Options built by spreading can each have a hidden class of their own, and then every option that they lack costs
 * the engine a slow look-up. One copy into a known shape is several times cheaper.
 */
export function inFixedShape(options: DrawOptions): DrawOptions {
  if (Object.getPrototypeOf(options) !== Object.prototype) return options;
  const defaults: Record<keyof DrawOptions, undefined> = {
    program: undefined,
    uniforms: undefined,
    matrix: undefined,
    instances: undefined,
    color: undefined,
    texture: undefined,
    light: undefined,
    alphaCutoff: undefined,
    interpolation: undefined,
    viewport: undefined,
    scissor: undefined,
    depthRange: undefined,
    clipDepth: undefined,
    cull: undefined,
    frontFace: undefined,
    lineWidth: undefined,
    pointSize: undefined,
    depthTest: undefined,
    depthWrite: undefined,
    depthCompare: undefined,
    polygonOffset: undefined,
    blend: undefined,
    colorMask: undefined,
  };
  return Object.assign<DrawOptions, DrawOptions>(defaults, options);
}
