import type { DrawOptions } from './types.js';

type Name = keyof DrawOptions;

/**
 * Options built by spreading can each have a hidden class of their own, and then every option that they lack costs
 * the engine a slow look-up. A copy in a known shape is several times cheaper, and one object for all makes no garbage.
 */
export class OptionsCopier {
  private readonly copy: Record<Name, unknown> = {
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
  private readonly copiedNames: Name[] = [];
  private copiedCount = 0;

  /** The result holds until the next call. */
  inFixedShape(options: DrawOptions): DrawOptions {
    if (Object.getPrototypeOf(options) !== Object.prototype) return options;
    const { copy, copiedNames } = this;
    while (this.copiedCount > 0) copy[copiedNames[--this.copiedCount]] = undefined;
    let name: Name;
    for (name in options) {
      if (!(name in copy)) continue;
      copy[name] = options[name];
      copiedNames[this.copiedCount++] = name;
    }
    return copy as DrawOptions;
  }
}
