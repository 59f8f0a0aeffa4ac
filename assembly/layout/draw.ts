// One draw and its fixed-function state.
import { Deformation, Mesh } from './mesh';
import { Blend, Blending } from './output';
import { Program } from './program';
import { Material } from './material';
import { Texture } from './texture';

export const MAX_POINT_SIZE = 1024;
export const NO_SLOT = -1;

/** The basic shading's varyings have fixed slots. */
export enum BasicSlot {
  Color = 0,
  Uv = 4,
  Normal = 6,
  End = 9,
}

/** A bit each for less, equal and greater. */
export enum Compare {
  Never,
  Less,
  Equal,
  LessEqual,
  Greater,
  NotEqual,
  GreaterEqual,
  Always,
}

export enum Cull {
  None,
  Back,
  Front,
}


@unmanaged
export class Draw {
  /** Columns of the matrix that normals go through. */
  normalX: v128;
  normalY: v128;
  normalZ: v128;
  color: v128;

  next: Draw;
  mesh: Mesh;
  /** Model to clip coordinates: 16 f64. Zero for a program whose instances have neither matrices nor colours. */
  matrix: usize;

  /** How many times the mesh is drawn. */
  instanceCount: i32;
  /** What a program's gl_InstanceID and gl_VertexID start from. */
  firstInstance: i32;
  firstVertex: i32;
  /** Each is zero when the draw has none. */
  instanceMatrices: usize;
  instanceColors: usize;
  instancesAreDouble: bool;
  /** Whether the model-view matrix mirrors. */
  mirrored: bool;
  ignoresVertexColors: bool;
  deformation: Deformation | null;

  /** With no varyings and no surface, fragments read the mesh's own attributes. */
  varyingCount: i32;
  /** The first varying of each quantity, or `NO_SLOT`. */
  colorSlot: i32;
  uvSlot: i32;
  uv1Slot: i32;
  normalSlot: i32;
  positionSlot: i32;
  tangentSlot: i32;
  /** Half a point's size in sub-pixels, as an integer. It comes last, and is not interpolated. */
  pointSizeSlot: i32;

  /** The part of clip space that needs no clipping, as multiples of w. */
  guardLeft: f32;
  guardRight: f32;
  guardBottom: f32;
  guardTop: f32;
  guardNear: f32;
  guardFar: f32;
  /** Whether that holds all of −w ≤ x, y, z ≤ w. */
  volumeNeedsNoClipping: bool;
  /** Whether depth is held to its range, in place of clipping at the near and far planes. */
  clampsDepth: bool;

  /** Normalized to window coordinates. x and y come out in sub-pixels, with pixel centres at whole pixels. */
  windowScaleX: f32;
  windowScaleY: f32;
  windowScaleZ: f32;
  windowOffsetX: f32;
  windowOffsetY: f32;
  windowOffsetZ: f32;

  /** The pixels inside frame, viewport and scissor rectangle, inclusive. */
  scissorLeft: i32;
  scissorRight: i32;
  scissorBottom: i32;
  scissorTop: i32;

  cull: Cull;
  frontIsClockwise: bool;
  screenLinear: bool;
  depthWrite: bool;
  countsTriangles: bool;
  depthCompare: Compare;
  /** Depths are clamped to these: a line's last pixel may lie a little past its end. */
  depthMin: f32;
  depthMax: f32;
  /** Half the line width or point size, in sub-pixels. */
  halfSize: i32;
  /** In pixels, for a program's gl_PointSize. */
  leastPointSize: f32;
  /** Whether points are discs. Lines are then rectangles, and one from a vertex to itself is a disc: a joint. */
  isRound: bool;
  offsetsDepth: bool;
  offsetFactor: f32;
  offsetUnits: f32;
  /** Bounds on the whole offset. */
  offsetMin: f32;
  offsetMax: f32;

  /** A `StencilFace` for the front and one for the back, or zero. */
  stencil: usize;
  writesStencil: bool;
  alphaToCoverage: bool;
  /** A bit for each of the program's clip distances that counts. */
  clipDistances: u8;
  /** The bits of a quad's coverage that are never drawn. */
  maskedSamples: u16;
  /** A word to set if any sample passes its tests, or zero. */
  query: usize;

  blend: Blend;
  blending: Blending;
  /**
   * For a sorted draw, a k-buffer for each thread. Consecutive sorted draws blend in order of depth at each sample.
   * They have `Blend.Alpha`, one colour and the same `colorMask`, and write no depth.
   */
  kBuffers: usize;
  /** For a sorted draw: whether each sample shows only the nearest of an instance's primitives. */
  blendsOnce: bool;
  /** A bit for each location that gets an output. The built-in shading has none: it makes RGBA8 for the first. */
  outputs: u8;
  /** Whether any of the pass's colour attachments gets no output. */
  skipsColors: bool;
  /** Whether the draw is a clear: its output is the bits of `color`. */
  fills: bool;
  /** The bits of an RGBA8 pixel that may change. */
  colorMask: u32;
  /** If the locations differ in those: a `Draw` for each, with only `blend`, `blending` and `colorMask`. Or zero. */
  perLocation: usize;
  /** Whether shading may take samples from a quad's coverage. */
  discards: bool;
  /** Whether shading gives each pixel a depth of its own. Such a draw also counts as discarding. */
  replacesDepth: bool;
  /** Whether a coverage stage does all that, so that the samples are settled before they are shaded. */
  testsCoverageFirst: bool;
  /** Whether its points go straight into the tile, as splats. */
  drawsSplats: bool;
  /** Whether its pixels are just its first three varyings, opaque. */
  isGouraud: bool;
  /** For a program that only passes a colour on: such a copy of the draw, for the clusters whose vertices are opaque. */
  gouraud: Draw | null;
  alphaCutoff: f32;
  texture: Texture | null;
  light: Light | null;
  material: Material | null;
  program: Program | null;
  /** Four bytes for each component of each uniform. */
  uniforms: usize;
  /** An `InputBinding` for each of the program's inputs. */
  inputs: usize;
}


@unmanaged
export class Light {
  direction: v128;
  color: v128;
  ambient: v128;
}
