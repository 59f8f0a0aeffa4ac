// The rasterizer's public interface.

/** `[x, y, width, height]` in pixels from the lower left corner. */
export type Rectangle = ArrayLike<number>;

export interface RasterizerOptions {
  /** 1 to 16384 pixels. */
  width: number;
  height: number;
  /** Default 1. */
  samples?: 1 | 4;
  /** Default: the cores, up to 64. A page that cannot share memory always gets one. */
  threads?: number;
  /** In bytes. What would make its memory larger is refused. */
  memoryLimit?: number;
}

export type PrimitiveMode =
  'triangles' | 'triangle-strip' | 'triangle-fan' | 'lines' | 'line-strip' | 'line-loop' | 'points';

/** The arrays are copied. */
export interface MeshData {
  /** Default `'triangles'`. */
  mode?: PrimitiveMode;
  /** xyz for each vertex. */
  positions: ArrayLike<number>;
  /** rgba in 0..1. Default white. */
  colors?: ArrayLike<number> | null;
  uvs?: ArrayLike<number> | null;
  normals?: ArrayLike<number> | null;
  indices?: ArrayLike<number> | null;

  /** For programs, by the name of the input that reads each. An update changes only those that it names. */
  attributes?: Readonly<Record<string, NamedAttribute | null>>;

  // Only a scene's materials, and programs, read the rest.

  /** A second set of texture coordinates. */
  uvs1?: ArrayLike<number> | null;
  /** xyz, and in w the side of the bitangent. */
  tangents?: ArrayLike<number> | null;
  /** Four joints for each vertex, or a multiple of four, and as many weights. */
  joints?: ArrayLike<number> | null;
  weights?: ArrayLike<number> | null;
  morphTargets?: readonly MorphTarget[] | null;
  /** For materials: each point's width in the units of `positions`. `pointSize` is then the least, in pixels. */
  sizes?: ArrayLike<number> | null;
}

export interface NamedAttribute {
  /** Values for each vertex: 1 to 4. */
  size: number;
  /** An Int32Array or Uint32Array keeps all its bits; anything else becomes floats. */
  data: ArrayLike<number>;
}

/** Offsets for each vertex: as many values as the attribute has, but xyz for tangents. */
export interface MorphTarget {
  positions?: ArrayLike<number>;
  normals?: ArrayLike<number>;
  tangents?: ArrayLike<number>;
  /** A morphed colour is clamped to 0..1. */
  colors?: ArrayLike<number>;
  uvs?: ArrayLike<number>;
  uvs1?: ArrayLike<number>;
}

export interface Mesh {
  /** Replaces the given fields; `null` removes one. Draws already made keep the old data. */
  update(data: Partial<MeshData>): void;
  dispose(): void;
}

export type MagFilter = 'nearest' | 'linear';
export type MinFilter = MagFilter | `${MagFilter}-mipmap-${MagFilter}`;
export type WrapMode = 'repeat' | 'clamp' | 'mirror';

export type TextureType = '2d' | 'cube' | 'depth';

export interface TextureData {
  /**
   * Default `'2d'`. The other two are for programs. A cube is square, and `data` holds its faces in the order +x, −x,
   * +y, −y, +z, −z. Depth has one float for each texel, and no mipmaps.
   */
  type?: TextureType;
  /** 1 to 16384 texels. */
  width: number;
  height: number;
  /** RGBA8, with row 0 at v = 0. It is copied. */
  data: ArrayLike<number>;
  /** Default `'linear'`. Mipmaps are built when the filter needs them. */
  minFilter?: MinFilter;
  /** Default `'linear'`. */
  magFilter?: MagFilter;
  /** Default `'repeat'`. */
  wrapS?: WrapMode;
  wrapT?: WrapMode;
  /** Filters, and averages mipmaps, in linear light. What is sampled is sRGB again. Default false. */
  srgb?: boolean;
  /** 1 to 16: the most taps along a surface that is seen obliquely, with linear filters. Default 1. */
  anisotropy?: number;
}

export interface Texture {
  readonly type: TextureType;
  readonly width: number;
  readonly height: number;
  /** Replaces the given fields; a new size needs new data. Draws already made keep the old texture. */
  update(data: Partial<TextureData>): void;
  dispose(): void;
}

/** The wraps default to `'clamp'`, and the filters of depth to `'nearest'`. */
export interface CaptureOptions extends Pick<TextureData, 'minFilter' | 'magFilter' | 'wrapS' | 'wrapT'> {
  /** Default `'color'`. */
  source?: 'color' | 'depth';
}

/** Made by `compileProgram` in `rastrum/glsl`. */
export interface Program {
  /** The GLSL type of each uniform that is declared, and of each vertex input that is used, by name. */
  readonly uniforms: Readonly<Record<string, string>>;
  readonly inputs: Readonly<Record<string, string>>;
  dispose(): void;
}

/** Vectors, matrices (by columns) and arrays of them are lists of numbers; structs and blocks are objects. */
export type UniformValue =
  number | boolean | Texture | ArrayLike<UniformValue> | { readonly [name: string]: UniformValue | undefined };

export interface ClearOptions {
  /** rgba in 0..1. Default transparent black; `false` keeps the colour. */
  color?: ArrayLike<number> | false;
  /** Default 1; `false` keeps the depth. */
  depth?: number | false;
  /** Default: the whole frame. */
  scissor?: Rectangle;
}

export type BlendMode = 'none' | 'alpha' | 'premultiplied' | 'additive';
export type DepthCompare =
  'never' | 'less' | 'equal' | 'less-equal' | 'greater' | 'not-equal' | 'greater-equal' | 'always';
export type ClipDepth = 'negative-one-to-one' | 'zero-to-one';

/** Multiplies rgb by `ambient + color × max(0, normal · direction)`. Back faces turn their normal round. */
export interface DrawLight {
  /** Towards the light. */
  direction: ArrayLike<number>;
  /** rgb. Default white. */
  color?: ArrayLike<number>;
  /** rgb. Default black. */
  ambient?: ArrayLike<number>;
  /** 3×3, column-major: takes the mesh's normals into the space of `direction`. Default identity. */
  normalMatrix?: ArrayLike<number>;
}

/** The mesh is drawn once for each matrix, in order. The arrays are copied; a Float32Array is copied fastest. */
export interface Instances {
  /** 16 numbers each: instance to model coordinates. One that mirrors keeps its front faces. */
  matrices: ArrayLike<number>;
  /** rgba each. */
  colors?: ArrayLike<number>;
}

export interface FinishOptions {
  /**
   * True divides `color` by alpha, for your own use of a picture that is blended over transparency. `encodePng` and
   * `blit` need no such option; with false, they take the bytes as they are.
   */
  unpremultiply?: boolean;
  /** Ends the frame, which then rejects with the signal's reason. With one, the calling thread is not held meanwhile. */
  signal?: AbortSignal;
}

export interface DrawOptions {
  /** Takes the place of `matrix`, `color`, `texture`, `light` and `alphaCutoff`. */
  program?: Program;
  /** By name. One that is not given is zero; a name that the program lacks is ignored. */
  uniforms?: Readonly<Record<string, UniformValue | undefined>>;

  /** Model to clip coordinates, column-major. Default identity. */
  matrix?: ArrayLike<number>;
  /** A number is for a program that tells its instances apart by `gl_InstanceID`. */
  instances?: Instances | number;
  /** rgba. A fragment is vertex colour × `color` × `texture`. */
  color?: ArrayLike<number>;
  texture?: Texture;
  light?: DrawLight;
  /** Fragments with less alpha are discarded. */
  alphaCutoff?: number;
  /** `'linear'` interpolates on screen, without perspective correction. */
  interpolation?: 'perspective' | 'linear';

  /** Default: the whole frame. */
  viewport?: Rectangle;
  scissor?: Rectangle;
  /** The window depths of the near and far planes. Default `[0, 1]`. */
  depthRange?: ArrayLike<number>;
  /** Default `'negative-one-to-one'`, as in OpenGL. */
  clipDepth?: ClipDepth;
  /** Default `'none'`. */
  cull?: 'none' | 'back' | 'front';
  /** Default `'ccw'`: counter-clockwise. */
  frontFace?: 'ccw' | 'cw';
  /** In pixels, from 0.01 to 1024. Default 1. */
  lineWidth?: number;
  pointSize?: number;

  /** Default true. As in OpenGL, depth is not written without the test. */
  depthTest?: boolean;
  /** Default true. */
  depthWrite?: boolean;
  /** Default `'less'`. */
  depthCompare?: DepthCompare;
  /** `[factor, units]`, for triangles. */
  polygonOffset?: ArrayLike<number>;
  /** Default `'none'`. */
  blend?: BlendMode;
  /** Which of red, green, blue and alpha may change. */
  colorMask?: ArrayLike<boolean>;
}

/** Counts of triangles. `submitted` = `culled` + `drawn`. */
export interface FrameStats {
  submitted: number;
  /** Outside the view, facing the wrong way, not finite, or with no sample inside their bounding box. */
  culled: number;
  /** Those of `drawn` that were cut by the near plane, the far plane or the guard band. */
  clipped: number;
  drawn: number;
}

export interface Frame {
  readonly width: number;
  readonly height: number;
  /** RGBA8, top row first. Valid until the next `finish()` or `resize()`; asking for it later may throw. */
  readonly color: Uint8Array;
  readonly stats: FrameStats;
  /** The rgb that translucent pixels are mixed with, if they are: black means premultiplied. `encodePng` and `blit` take it out. */
  readonly matte?: readonly number[];
}

export interface Rasterizer {
  readonly width: number;
  readonly height: number;
  readonly samples: 1 | 4;
  /** The threads that draw, the calling one included. */
  readonly threads: number;
  /** The size of the linear memory. It never shrinks; freed memory is used again. */
  readonly memoryBytes: number;

  createMesh(data: MeshData): Mesh;
  createTexture(data: TextureData): Texture;
  /** Copies the last finished frame, or its depth, into a new texture, with v = 0 at the bottom. */
  captureTexture(options?: CaptureOptions): Texture;
  clear(options?: ClearOptions): void;
  /** Queues a draw. The result is as if draws ran one after another, in call order. */
  draw(mesh: Mesh, options?: DrawOptions): void;
  /** Draws what is queued. Without a clear, the next frame goes on from this one. */
  finish(options?: FinishOptions): Promise<Frame>;
  /** The window depths of the last finished frame, top row first; with four samples, those of the first. */
  readDepth(): Float32Array;
  /** Drops queued draws, and leaves transparent black at depth 1. */
  resize(width: number, height: number): void;
  /** Waits for frames under way, then stops the workers. */
  dispose(): Promise<void>;
}
