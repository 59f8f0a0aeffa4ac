// A job is one frame as plain data, so that every renderer is given the same work.

export type Vec3 = readonly [number, number, number];
export type Rgba = readonly [number, number, number, number];
/** [x, y, width, height] from the lower left corner. */
export type Rectangle = readonly [number, number, number, number];
/** Column-major. */
export type Matrix = readonly number[];

export type Mode = 'points' | 'lines' | 'line-loop' | 'line-strip' | 'triangles' | 'triangle-strip' | 'triangle-fan';
export type MagFilter = 'nearest' | 'linear';
export type MinFilter = MagFilter | `${MagFilter}-mipmap-${MagFilter}`;
export type Wrap = 'repeat' | 'clamp' | 'mirror';
export type Comparison =
  'never' | 'less' | 'equal' | 'less-equal' | 'greater' | 'not-equal' | 'greater-equal' | 'always';

export interface JobMesh {
  mode?: Mode;
  positions: Float32Array;
  colors?: Float32Array;
  uvs?: Float32Array;
  normals?: Float32Array;
  indices?: Uint32Array;
}

export interface Sampler {
  minFilter: MinFilter;
  magFilter: MagFilter;
  wrapS: Wrap;
  wrapT: Wrap;
}

export interface JobTexture extends Partial<Sampler> {
  /** A cube is for shaders. Its `data` holds six faces, in the order +x, −x, +y, −y, +z, −z. */
  type?: '2d' | 'cube';
  width: number;
  height: number;
  /** RGBA8, row 0 at v = 0. */
  data: Uint8Array;
}

export interface JobLight {
  /** Towards the light. */
  direction: Vec3;
  color?: Vec3;
  ambient?: Vec3;
  normalMatrix?: Matrix;
}

/** The draw options that have a default. Names and meanings are those of `Rasterizer.draw`. */
export interface DrawState {
  matrix: Matrix;
  color: Rgba;
  viewport: Rectangle;
  scissor: Rectangle;
  cull: 'none' | 'back' | 'front';
  frontFace: 'ccw' | 'cw';
  blend: 'none' | 'alpha' | 'premultiplied' | 'additive';
  depthTest: boolean;
  depthWrite: boolean;
  depthCompare: Comparison;
  depthRange: readonly [near: number, far: number];
  clipDepth: 'negative-one-to-one' | 'zero-to-one';
  interpolation: 'perspective' | 'linear';
  lineWidth: number;
  pointSize: number;
  polygonOffset: readonly [factor: number, units: number];
  alphaCutoff: number;
  colorMask: readonly [boolean, boolean, boolean, boolean];
}

/**
 * GLSL ES 3.00. Locations 0 to 3 are the mesh's positions, colours, uvs and normals. The uniforms `matrix`, `tint`
 * and `map` are the draw's `matrix`, `color` and `texture`.
 */
export interface JobShader {
  vertex: string;
  fragment: string;
}

/** Draws share a mesh, texture or shader by sharing the object. */
export interface JobDraw extends Partial<DrawState> {
  mesh: JobMesh;
  texture?: JobTexture;
  light?: JobLight;
  /** Takes the place of the built-in shading. The baseline has none. */
  shader?: JobShader;
}

export interface Job {
  width: number;
  height: number;
  samples?: 1 | 4;
  clear: Rgba;
  clearDepth?: number;
  draws: readonly JobDraw[];
}

export interface RenderOptions {
  /** How often the job is drawn. */
  frames?: number;
  threads?: number;
}

/** Each frame's milliseconds, and the last frame's RGBA8 and window depth, top row first. */
export interface Rendering {
  times: number[];
  color: Uint8Array;
  depth: Float32Array;
}

/** A renderer that is set up for one frame, and draws it from scratch as often as it is asked. */
export interface Drawer {
  drawFrame(): void | Promise<void>;
  /** The last frame's RGBA8, top row first. */
  readColor(): Uint8Array;
  close?(): void | Promise<void>;
}

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export const DEFAULT_SAMPLER: Sampler = { minFilter: 'linear', magFilter: 'linear', wrapS: 'repeat', wrapT: 'repeat' };

/** Fills in every option that a draw of `job` leaves out or leaves undefined. */
export function withDefaults(draw: JobDraw, job: Job): JobDraw & DrawState {
  const whole: Rectangle = [0, 0, job.width, job.height];
  const defaults: DrawState = {
    matrix: IDENTITY,
    color: [1, 1, 1, 1],
    viewport: whole,
    scissor: whole,
    cull: 'none',
    frontFace: 'ccw',
    blend: 'none',
    depthTest: true,
    depthWrite: true,
    depthCompare: 'less',
    depthRange: [0, 1],
    clipDepth: 'negative-one-to-one',
    interpolation: 'perspective',
    lineWidth: 1,
    pointSize: 1,
    polygonOffset: [0, 0],
    alphaCutoff: 0,
    colorMask: [true, true, true, true],
  };
  const given = Object.fromEntries(Object.entries(draw).filter(([, value]) => value !== undefined));
  return { ...defaults, ...given, mesh: draw.mesh };
}

/** Each value once, in order of first use. */
export const distinct = <T>(values: readonly (T | undefined)[]): T[] =>
  [...new Set(values)].filter((value) => value !== undefined);
