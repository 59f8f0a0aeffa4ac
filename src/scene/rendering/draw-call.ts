// One draw of a scene: a part's mesh, and the state of its material.
import { mat3, mat4 } from 'gl-matrix';
import type { Steps } from '../../common/pace.js';
import { WasmRasterizer } from '../../raster/rasterizer.js';
import type { Mesh, Program, Rasterizer, UniformValue } from '../../raster/types.js';
import type { Camera, Matrix } from '../../viewing/camera.js';
import { multiplyInto } from '../graph/transform.js';
import type { Instances, Material } from '../graph/types.js';
import type { RenderItem } from './render-list.js';
import type { MaterialState } from './material-states.js';
import { drawWithMaterial } from './surface/surface.js';
import type { FixedFunctionState, ViewUniforms } from './surface/types.js';

const DRAWS_IN_A_STEP = 16;

export interface DrawCall {
  item: RenderItem;
  mesh: Mesh;
  materialState: MaterialState;
  instances: Instances | undefined;
}

/** The built-in shading takes its matrices from `view`, and a program from `camera`. */
export function* submitDraws(
  raster: Rasterizer,
  draws: readonly DrawCall[],
  view: ViewUniforms,
  camera: Camera,
  overrides?: FixedFunctionState,
): Steps {
  for (let index = 0; index < draws.length; index++) {
    submitDraw(raster, draws[index], view, camera, overrides);
    if (index % DRAWS_IN_A_STEP === 0) yield;
  }
}

function submitDraw(
  raster: Rasterizer,
  { item, mesh, materialState, instances }: DrawCall,
  view: ViewUniforms,
  camera: Camera,
  overrides?: FixedFunctionState,
): void {
  const { program, uniforms } = materialState;
  const { material, modelView } = item;
  const state = overrides ? { ...materialState.state, ...overrides } : materialState.state;
  state.instances = instances;
  if (program) return drawWithProgram(raster, mesh, { program, uniforms: material.uniforms, modelView, camera }, state);
  uniforms.view = view;
  uniforms.modelView = modelView;
  uniforms.jointMatrices = item.pose?.jointMatrices;
  uniforms.morphWeights = item.pose?.morphWeights;
  drawWithMaterial(raster, mesh, uniforms, state);
}

const newMatrix = (): Matrix => new Float64Array(16);
const eyeToWorld = ({ view }: Camera): Matrix => (mat4.invert(newMatrix(), Array.from(view)) ?? newMatrix()) as Matrix;

/** Textbooks declare it as a mat3 or a mat4. */
function normalMatrix(modelView: Matrix, type: string): ArrayLike<number> {
  const m = mat3.normalFromMat4(new Float64Array(9), modelView) ?? new Float64Array(9);
  return type === 'mat4' ? [m[0], m[1], m[2], 0, m[3], m[4], m[5], 0, m[6], m[7], m[8], 0, 0, 0, 0, 1] : m;
}

const SUPPLIED: Record<string, (modelView: Matrix, camera: Camera, type: string) => ArrayLike<number>> = {
  modelMatrix: (modelView, camera) => multiplyInto(newMatrix(), eyeToWorld(camera), modelView),
  viewMatrix: (_, camera) => camera.view,
  modelViewMatrix: (modelView) => modelView,
  projectionMatrix: (_, camera) => camera.projection,
  modelViewProjectionMatrix: (modelView, camera) => multiplyInto(newMatrix(), camera.projection, modelView),
  normalMatrix: (modelView, _, type) => normalMatrix(modelView, type),
  cameraPosition: (_, camera, type) => eyeToWorld(camera).subarray(12, type === 'vec4' ? 16 : 15),
};

interface ShaderDraw {
  program: Program;
  uniforms: Material['uniforms'];
  modelView: Matrix;
  camera: Camera;
}

/** Gives the program the matrices that it declares. */
function drawWithProgram(raster: Rasterizer, mesh: Mesh, draw: ShaderDraw, state: FixedFunctionState): void {
  const { program, modelView, camera } = draw;
  const uniforms: Record<string, UniformValue | undefined> = { ...draw.uniforms };
  for (const name in SUPPLIED) {
    const type = program.uniforms?.[name];
    if (type !== undefined) uniforms[name] ??= SUPPLIED[name](modelView, camera, type);
  }
  const isClockwise = (state.frontFace === 'cw') !== mat4.determinant(modelView) < 0;
  const frontFace = isClockwise ? 'cw' : 'ccw';
  WasmRasterizer.check(raster).drawWithProgram(mesh, { ...state, frontFace, program, uniforms });
}
