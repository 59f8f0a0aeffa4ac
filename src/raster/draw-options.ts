// Checks the options of a draw, and puts them into the device's terms.
import {
  checkArray,
  checkBoolean,
  checkChoice,
  checkFinite,
  checkInteger,
  checkObject,
  checkRange,
  checkVector,
} from '../common/check.js';
import { MAX_INSTANCES } from '../common/memory.js';
import {
  type BasicLight,
  type BasicShading,
  type Blending,
  Compare,
  Cull,
  Equation,
  Factor,
  IDENTITY,
  MAX_POINT_SIZE,
  MAX_VIEWPORT,
  type Mesh,
  type PipelineState,
} from '../device/index.js';
import type { Maker } from './handle.js';
import { TextureHandle } from './texture.js';
import type { BlendMode, DepthCompare, DrawLight, DrawOptions, Instances, Rectangle } from './types.js';

/** With what only a scene asks of a draw. */
export interface SceneDrawOptions extends DrawOptions {
  sorted?: PipelineState['sorted'];
  round?: boolean;
}

const MIN_WIDTH = 0.01;
const WHOLE_DEPTH_RANGE = [0, 1];
const IDENTITY_3 = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const WHITE = [1, 1, 1, 1];

const CULLS = { none: Cull.None, back: Cull.Back, front: Cull.Front };
const IS_CLOCKWISE = { ccw: false, cw: true };
const IS_SCREEN_LINEAR = { perspective: false, linear: true };
const NEAR_PLANES = { 'negative-one-to-one': -1, 'zero-to-one': 0 } as const;
/** Alpha's own factor is always one. */
const adding = (sourceColor: Factor, stored: Factor): Blending => ({
  sourceColor,
  destinationColor: stored,
  sourceAlpha: Factor.One,
  destinationAlpha: stored,
  colorEquation: Equation.Add,
  alphaEquation: Equation.Add,
  constant: [0, 0, 0, 0],
});
const BLENDS: Record<BlendMode, Blending | undefined> = {
  none: undefined,
  alpha: adding(Factor.SourceAlpha, Factor.OneMinusSourceAlpha),
  premultiplied: adding(Factor.One, Factor.OneMinusSourceAlpha),
  additive: adding(Factor.SourceAlpha, Factor.One),
};
const COMPARES: Record<DepthCompare, Compare> = {
  never: Compare.Never,
  less: Compare.Less,
  equal: Compare.Equal,
  'less-equal': Compare.LessEqual,
  greater: Compare.Greater,
  'not-equal': Compare.NotEqual,
  'greater-equal': Compare.GreaterEqual,
  always: Compare.Always,
};

export function checkRectangle(name: string, rectangle: Rectangle): Rectangle {
  checkVector(name, rectangle, 4);
  if (rectangle[2] < 0 || rectangle[3] < 0) throw new RangeError(`${name} must not have a negative width or height`);
  return rectangle;
}

function packColorMask(mask: ArrayLike<boolean>): number {
  checkArray('colorMask', mask, 4);
  let bits = 0;
  for (let i = 0; i < 4; i++) if (checkBoolean(`colorMask[${i}]`, mask[i])) bits |= 1 << i;
  return bits;
}

function readDepthState(state: PipelineState, options: DrawOptions): void {
  const { depthRange, clipDepth, depthTest = true, depthWrite = true, depthCompare, polygonOffset } = options;
  if (depthRange !== undefined) {
    checkRange('depthRange[0]', checkArray('depthRange', depthRange, 2)[0], 0, 1);
    checkRange('depthRange[1]', depthRange[1], 0, 1);
  }
  const compare = depthCompare === undefined ? Compare.Less : checkChoice('depthCompare', depthCompare, COMPARES);
  state.depthRange = depthRange ?? WHOLE_DEPTH_RANGE;
  state.nearPlane = clipDepth === undefined ? -1 : checkChoice('clipDepth', clipDepth, NEAR_PLANES);
  state.depthCompare = checkBoolean('depthTest', depthTest) ? compare : Compare.Always;
  state.depthWrite = checkBoolean('depthWrite', depthWrite) && depthTest;
  state.polygonOffset = polygonOffset === undefined ? undefined : checkVector('polygonOffset', polygonOffset, 2);
}

/** Sets every field that the options can. */
export function readState(state: PipelineState, options: SceneDrawOptions): void {
  const { viewport, scissor, cull, frontFace, interpolation, blend, colorMask, lineWidth = 1, pointSize = 1 } = options;
  state.cull = cull === undefined ? Cull.None : checkChoice('cull', cull, CULLS);
  state.frontIsClockwise = frontFace !== undefined && checkChoice('frontFace', frontFace, IS_CLOCKWISE);
  state.isScreenLinear = interpolation !== undefined && checkChoice('interpolation', interpolation, IS_SCREEN_LINEAR);
  state.blending = blend === undefined ? undefined : checkChoice('blend', blend, BLENDS);
  state.sorted = options.sorted;
  state.colorMask = colorMask === undefined ? 0b1111 : packColorMask(colorMask);
  state.isRound = options.round === true;
  state.lineWidth = checkRange('lineWidth', lineWidth, MIN_WIDTH, MAX_POINT_SIZE);
  state.pointSize = checkRange('pointSize', pointSize, MIN_WIDTH, MAX_POINT_SIZE);
  readDepthState(state, options);
  state.scissor = scissor === undefined ? undefined : checkRectangle('scissor', scissor);
  state.viewport = viewport === undefined ? undefined : checkRectangle('viewport', viewport);
  for (let i = 0; viewport && i < 4; i++) checkRange('viewport', viewport[i], -MAX_VIEWPORT, MAX_VIEWPORT);
}

export function checkInstances(instances: Instances | number): Instances | number {
  if (typeof instances === 'number') return checkInteger('instances', instances, 0, MAX_INSTANCES);
  const { matrices, colors } = checkObject('instances', instances);
  const count = checkArray('instances.matrices', matrices).length / 16;
  if (!Number.isInteger(count))
    throw new RangeError(`instances.matrices must have 16 values for each instance, but has ${matrices.length}`);
  if (count > MAX_INSTANCES)
    throw new RangeError(`instances.matrices has ${count} instances; the limit is ${MAX_INSTANCES}`);
  if (colors !== undefined) checkArray('instances.colors', colors, count * 4);
  return { matrices, colors };
}

/** NaN is allowed: like a NaN position, it drops the primitives. */
function checkMatrix(matrix: ArrayLike<number>): ArrayLike<number> {
  checkArray('matrix', matrix, 16);
  for (let i = 0; i < 16; i++) if (typeof matrix[i] !== 'number') checkFinite(`matrix[${i}]`, matrix[i]);
  return matrix;
}

function readLight(light: DrawLight, mesh: Mesh): BasicLight {
  if (!mesh.has('normals')) throw new Error('light needs a mesh with normals');
  const { direction, color = [1, 1, 1], ambient = [0, 0, 0], normalMatrix = IDENTITY_3 } = checkObject('light', light);
  const [x, y, z] = Array.from(checkVector('light.direction', direction, 3));
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length === 0) throw new RangeError('light.direction must not be zero');
  return {
    direction: [x / length, y / length, z / length],
    color: checkVector('light.color', color, 3),
    ambient: checkVector('light.ambient', ambient, 3),
    normalMatrix: checkVector('light.normalMatrix', normalMatrix, 9),
  };
}

export function readBasicShading(options: DrawOptions, mesh: Mesh, maker: Maker): BasicShading {
  const { matrix = IDENTITY, color = WHITE, texture, light, alphaCutoff = 0, uniforms } = options;
  if (uniforms !== undefined) throw new TypeError('uniforms need a program');
  return {
    matrix: checkMatrix(matrix),
    color: checkVector('color', color, 4),
    alphaCutoff: checkRange('alphaCutoff', alphaCutoff, 0, Infinity),
    texture: texture === undefined ? undefined : TextureHandle.checkFlat('texture', texture, maker),
    light: light === undefined ? undefined : readLight(light, mesh),
  };
}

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
    // Most draws name the same options as the one before, and then nothing needs clearing.
    let count = 0;
    let name: Name;
    for (name in options) {
      if (count >= this.copiedCount || name !== copiedNames[count]) {
        if (!(name in copy)) continue;
        this.clearFrom(count);
        copiedNames[this.copiedCount++] = name;
      }
      copy[name] = options[name];
      count++;
    }
    this.clearFrom(count);
    return copy as DrawOptions;
  }

  private clearFrom(count: number): void {
    while (this.copiedCount > count) this.copy[this.copiedNames[--this.copiedCount]] = undefined;
  }
}
