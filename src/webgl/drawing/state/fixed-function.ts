// The fixed-function state. It is kept in the device's terms, so a draw has next to nothing to translate.
import {
  Compare,
  Cull,
  Equation,
  Factor,
  MAX_OUTPUTS,
  StencilOp,
  type Blending,
  PipelineState,
  type Query,
  type Rectangle,
  type StencilFace,
} from '../../../device/index.js';
import { GL } from '../../api/constants.js';

export const MAX_STENCIL = 0xff;
const ALL_SAMPLES = 0b1111;

export const clampToUnit = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

/** The device's fields fit the stencil's eight bits. The given ones are for getParameter. */
export class StencilFaceState implements StencilFace {
  compare = Compare.Always;
  reference = 0;
  readMask = MAX_STENCIL;
  writeMask = MAX_STENCIL;
  fail = StencilOp.Keep;
  depthFail = StencilOp.Keep;
  pass = StencilOp.Keep;
  givenReference = 0;
  givenReadMask = 0xffffffff;
  givenWriteMask = 0xffffffff;
}

export class DrawBufferState {
  blends = false;
  readonly factors: Blending;
  /** Bits 0 to 3 for red to alpha. */
  colorMask = 0b1111;

  constructor(constant: Float32Array) {
    this.factors = {
      sourceColor: Factor.One,
      destinationColor: Factor.Zero,
      sourceAlpha: Factor.One,
      destinationAlpha: Factor.Zero,
      colorEquation: Equation.Add,
      alphaEquation: Equation.Add,
      constant,
    };
  }

  get blending(): Blending | undefined {
    return this.blends ? this.factors : undefined;
  }
}

export class FixedFunctionState {
  readonly enabled = {
    cullFace: false,
    depthClamp: false,
    depthTest: false,
    dither: true,
    polygonOffset: false,
    rasterizerDiscard: false,
    alphaToCoverage: false,
    sampleCoverage: false,
    scissorTest: false,
    stencilTest: false,
  };

  readonly viewport: Int32Array;
  readonly scissorBox: Int32Array;
  readonly depthRange = Float32Array.of(0, 1);
  readonly polygonOffset = new Float32Array(2);
  polygonOffsetClamp = 0;
  /** A bit for each that is enabled. */
  clipDistances = 0;
  flipsY = false;
  nearPlane: -1 | 0 = -1;
  culledFaces: number = GL.BACK;
  frontIsClockwise = false;
  lineWidth = 1;
  coverageValue = 1;
  invertsCoverage = false;

  depthCompare = Compare.Less;
  depthWrite = true;
  readonly stencil = { front: new StencilFaceState(), back: new StencilFaceState() };
  readonly blendColor = new Float32Array(4);
  /** One serves all draw buffers, until a call names a single buffer. */
  readonly buffers = [new DrawBufferState(this.blendColor)];

  readonly clearColor = new Float32Array(4);
  clearDepth = 1;
  clearStencil = 0;

  mipmapHint: number = GL.DONT_CARE;
  derivativeHint: number = GL.DONT_CARE;

  private readonly drawState = new PipelineState();

  constructor(width: number, height: number) {
    this.viewport = Int32Array.of(0, 0, width, height);
    this.scissorBox = this.viewport.slice();
    // `forDraw` sets the rest.
    this.drawState.viewport = this.viewport;
    this.drawState.depthRange = this.depthRange;
    this.drawState.leastPointSize = 1;
  }

  bufferAt(location: number): DrawBufferState {
    return this.buffers[this.buffers.length > 1 ? location : 0];
  }

  /** For a change to one draw buffer alone. */
  separateBuffers(): void {
    const { buffers } = this;
    const [{ blends, factors, colorMask }] = buffers;
    while (buffers.length < MAX_OUTPUTS)
      buffers.push(Object.assign(new DrawBufferState(this.blendColor), { blends, factors: { ...factors }, colorMask }));
  }

  /** A bit for each draw buffer that has a channel to write. */
  get unmaskedBuffers(): number {
    const { buffers } = this;
    if (buffers.length === 1) return buffers[0].colorMask && ~0;
    return buffers.reduce((bits, { colorMask }, location) => (colorMask ? bits | (1 << location) : bits), 0);
  }

  get scissor(): Rectangle | undefined {
    return this.enabled.scissorTest ? this.scissorBox : undefined;
  }

  /** The device has no such mode, so the draw is left out. */
  get cullsAllTriangles(): boolean {
    return this.enabled.cullFace && this.culledFaces === GL.FRONT_AND_BACK;
  }

  /** The same object each time. */
  forDraw(outputs: number, query: Query | undefined): PipelineState {
    const { enabled, drawState: state } = this;
    state.scissor = this.scissor;
    state.cull = !enabled.cullFace ? Cull.None : this.culledFaces === GL.FRONT ? Cull.Front : Cull.Back;
    state.frontIsClockwise = this.frontIsClockwise;
    state.depthCompare = enabled.depthTest ? this.depthCompare : Compare.Always;
    state.depthWrite = enabled.depthTest && this.depthWrite;
    state.polygonOffset = enabled.polygonOffset ? this.polygonOffset : undefined;
    state.stencil = enabled.stencilTest ? this.stencil : undefined;
    state.polygonOffsetClamp = this.polygonOffsetClamp;
    state.clampsDepth = enabled.depthClamp;
    state.clipDistances = this.clipDistances;
    state.flipsY = this.flipsY;
    state.nearPlane = this.nearPlane;
    const last = this.bufferAt(31 - Math.clz32(outputs | 1));
    state.blending = last.blending;
    state.colorMask = last.colorMask;
    state.perLocation = this.buffers.length > 1 && outputs & (outputs - 1) ? this.buffers : undefined;
    state.outputs = outputs;
    state.alphaToCoverage = enabled.alphaToCoverage;
    state.sampleMask = enabled.sampleCoverage ? this.coverageMask() : ALL_SAMPLES;
    state.query = query;
    return state;
  }

  private coverageMask(): number {
    const mask = (1 << Math.round(this.coverageValue * 4)) - 1;
    return this.invertsCoverage ? mask ^ ALL_SAMPLES : mask;
  }
}

export function setFour(into: Int32Array | Float32Array, a: number, b: number, c: number, d: number): void {
  into[0] = a;
  into[1] = b;
  into[2] = c;
  into[3] = d;
}
