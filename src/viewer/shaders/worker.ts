// Compiles and draws away from the page, so that no shader can freeze it.
import { type Mesh, type Program, type Rasterizer, createRasterizer, lookAt, perspective } from 'rastrum';
import { ShaderError, compileProgram } from 'rastrum/glsl';
import { messageOf } from '../shared/shell.js';
import { type DrawRequest, type Drawn, type Failed } from './messages.js';
import { MESHES, type MeshName, type Reply, type Sketch } from './messages.js';

const BACKGROUND = [0.06, 0.07, 0.09, 1];
const PROJECTION = perspective(0.68, 1, 0.1, 100);
/** The meshes' three attributes, under the names that a program knows them by. */
const SUPPLIED_INPUT = /^(a|v|i|in|attr)?_?(vertex_?)?(pos|position|vertex|normal|uv|tex(ture)?_?coord)(s|_?0)?$/i;

let opened: Rasterizer | undefined;
let compiled: { vertex: string; fragment: string; program: Program } | undefined;
const meshes: Partial<Record<MeshName, Mesh>> = {};

const reply = (message: Reply): void => postMessage(message);

async function programFor(raster: Rasterizer, { vertex, fragment }: Sketch): Promise<Program> {
  if (compiled?.vertex !== vertex || compiled.fragment !== fragment) {
    const program = await compileProgram(raster, { vertex, fragment });
    compiled?.program.dispose();
    compiled = { vertex, fragment, program };
  }
  return compiled.program;
}

/** The camera sways in front of the mesh, so that a flat one is never seen from its edge. */
function viewAt(time: number) {
  const angle = 0.45 + 0.35 * Math.sin(time * 0.5);
  return lookAt([3.1 * Math.sin(angle), 2.5, 3.1 * Math.cos(angle)], [0, 0, 0]);
}

async function draw(request: DrawRequest): Promise<Drawn> {
  const { size, time } = request;
  const raster = (opened ??= await createRasterizer({ width: size, height: size, samples: 4 }));
  reply({ kind: 'started' });
  if (raster.width !== size) raster.resize(size, size);
  const program = await programFor(raster, request);
  const mesh = (meshes[request.mesh] ??= raster.createMesh(MESHES[request.mesh]()));
  const uniforms = { time, resolution: [size, size], modelViewMatrix: viewAt(time), projectionMatrix: PROJECTION };

  const start = performance.now();
  raster.clear({ color: BACKGROUND });
  raster.draw(mesh, { program, uniforms });
  const frame = await raster.finish();
  return {
    kind: 'drawn',
    milliseconds: performance.now() - start,
    picture: { width: size, height: size, color: frame.color.slice() },
    threads: raster.threads,
    canMove: 'time' in program.uniforms || 'modelViewMatrix' in program.uniforms,
    unsupplied: [
      ...Object.keys(program.uniforms).filter((name) => !Object.hasOwn(uniforms, name)),
      ...Object.keys(program.inputs).filter((name) => !SUPPLIED_INPUT.test(name)),
    ],
  };
}

function describeFailure(error: unknown): Failed {
  if (error instanceof ShaderError) {
    const { stage, line, column, reason } = error;
    return { kind: 'failed', reason, place: { stage, line, column } };
  }
  return { kind: 'failed', reason: messageOf(error) };
}

onmessage = ({ data }: MessageEvent<DrawRequest>) => void draw(data).catch(describeFailure).then(reply);
