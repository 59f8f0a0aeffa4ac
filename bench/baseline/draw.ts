// A draw's options, turned into the numbers that the stages use.
import type { Comparison, DrawState, JobDraw } from '../job.js';
import type { Mesh } from './mesh.js';
import type { Target } from './target.js';
import type { Texture } from './texture.js';

export const SUBPIXEL_BITS = 8;
export const SUBPIXELS = 1 << SUBPIXEL_BITS;
export const HALF_PIXEL = SUBPIXELS / 2;

/** Pixels around the frame within which nothing is clipped. It keeps every edge function exact in a double. */
const GUARD_BAND = 8000;

export const NEARER = 1;
export const SAME = 2;
export const FARTHER = 4;
const ANY_DEPTH = NEARER | SAME | FARTHER;

const PASSING: Record<Comparison, number> = {
  never: 0,
  less: NEARER,
  equal: SAME,
  'less-equal': NEARER | SAME,
  greater: FARTHER,
  'not-equal': NEARER | FARTHER,
  'greater-equal': FARTHER | SAME,
  always: ANY_DEPTH,
};

export function refuse(option: string): never {
  throw new Error(`The JavaScript baseline does not support ${option}`);
}

function checkSupport(state: JobDraw & DrawState): void {
  if (state.light) refuse('light');
  if (state.alphaCutoff > 0) refuse('alphaCutoff');
  if (state.lineWidth !== 1) refuse('lineWidth');
  if (state.interpolation !== 'perspective') refuse('interpolation');
  if (state.colorMask.includes(false)) refuse('colorMask');
  if (state.polygonOffset.some((value) => value !== 0)) refuse('polygonOffset');
}

/** From normalised device coordinates to the window, and the limits of clipping in the former. */
function mapViewport(
  { viewport: [x, y, width, height], depthRange: [near, far], clipDepth }: DrawState,
  target: Target,
  areTriangles: boolean,
) {
  const nearPlane = clipDepth === 'zero-to-one' ? 0 : -1;
  const scaleZ = (far - near) / (1 - nearPlane);
  const deviceX = (pixels: number) => (2 * (pixels - x)) / width - 1;
  const deviceY = (pixels: number) => (2 * (pixels - y)) / height - 1;
  return {
    scaleX: width * HALF_PIXEL,
    scaleY: height * HALF_PIXEL,
    scaleZ,
    offsetX: (2 * x + width - 1) * HALF_PIXEL,
    offsetY: (2 * y + height - 1) * HALF_PIXEL,
    offsetZ: far - scaleZ,
    nearPlane,
    // Scissoring gives what clipping would only for triangles, so lines and points get no guard band.
    guardLeft: areTriangles ? deviceX(-GUARD_BAND) : -1,
    guardRight: areTriangles ? deviceX(target.width + GUARD_BAND) : 1,
    guardBottom: areTriangles ? deviceY(-GUARD_BAND) : -1,
    guardTop: areTriangles ? deviceY(target.height + GUARD_BAND) : 1,
  };
}

export class Draw {
  readonly matrix: Float32Array;
  readonly viewport: ReturnType<typeof mapViewport>;
  /** Multiplies each attribute: the draw's colour, and the scale that shading works in. */
  readonly attributeScales: Float64Array;
  /** The first and last pixels inside the frame, the viewport and the scissor. */
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
  readonly cullsClockwise: boolean;
  readonly cullsCounterClockwise: boolean;
  readonly passingDepths: number;
  readonly writesDepth: boolean;
  readonly blend: DrawState['blend'];
  readonly halfPointSize: number;

  constructor(
    readonly target: Target,
    readonly mesh: Mesh,
    readonly texture: Texture | undefined,
    state: JobDraw & DrawState,
  ) {
    checkSupport(state);
    const { viewport, scissor, cull, frontFace } = state;
    this.matrix = Float32Array.from(state.matrix);
    this.viewport = mapViewport(state, target, mesh.cornerCount === 3);
    // Texels already run to 255.
    this.attributeScales = Float64Array.of(...state.color.map((value) => (texture ? value : value * 255)), 1, 1);
    this.left = Math.max(0, viewport[0], scissor[0]) | 0;
    this.bottom = Math.max(0, viewport[1], scissor[1]) | 0;
    this.right = (Math.min(target.width, viewport[0] + viewport[2], scissor[0] + scissor[2]) - 1) | 0;
    this.top = (Math.min(target.height, viewport[1] + viewport[3], scissor[1] + scissor[3]) - 1) | 0;
    this.cullsClockwise = cull === (frontFace === 'cw' ? 'front' : 'back');
    this.cullsCounterClockwise = cull === (frontFace === 'ccw' ? 'front' : 'back');
    this.passingDepths = state.depthTest ? PASSING[state.depthCompare] : ANY_DEPTH;
    this.writesDepth = state.depthTest && state.depthWrite;
    this.blend = state.blend;
    this.halfPointSize = Math.round(state.pointSize * HALF_PIXEL);
  }
}
