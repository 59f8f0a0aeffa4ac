// Writes a job as the stream of 32-bit words that mesa.c reads.
import { DEFAULT_SAMPLER, distinct, withDefaults } from '../job.js';
import type { DrawState, Job, JobDraw, JobMesh, JobTexture } from '../job.js';
import { BLEND_FACTORS, GL } from './gl-enums.js';
import { shadersFor } from './gl-shaders.js';

const bytes = (view: ArrayBufferView) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
const words = (...values: (number | boolean)[]) => bytes(Int32Array.from(values, Number));
const floats = (values: ArrayLike<number> = []) => bytes(Float32Array.from(values));
const blob = (buffer: Buffer) => Buffer.concat([words(buffer.length), buffer]);
const list = <Item>(items: Item[], encode: (item: Item) => Buffer[]) => [words(items.length), ...items.flatMap(encode)];

function encodeTexture(texture: JobTexture): Buffer[] {
  const settings = (['minFilter', 'magFilter', 'wrapS', 'wrapT'] as const).map(
    (name) => GL[texture[name] ?? DEFAULT_SAMPLER[name]],
  );
  return [words(GL[texture.type ?? '2d'], texture.width, texture.height, ...settings), blob(bytes(texture.data))];
}

function encodeMesh({ mode = 'triangles', positions, colors, uvs, normals, indices }: JobMesh): Buffer[] {
  return [
    words(GL[mode], indices?.length ?? positions.length / 3),
    ...[positions, colors, uvs, normals].map((attribute) => blob(floats(attribute))),
    blob(bytes(indices ?? new Uint32Array())),
  ];
}

/** mesa.c's `State`, then its `Uniforms`. */
function encodeOptions(draw: JobDraw & DrawState): Buffer[] {
  const { direction = [0, 0, 1], color = [1, 1, 1], ambient = [0, 0, 0], normalMatrix } = draw.light ?? {};
  return [
    words(GL[draw.cull], GL[draw.frontFace], ...BLEND_FACTORS[draw.blend], ...draw.colorMask),
    words(draw.depthTest, draw.depthWrite, GL[draw.depthCompare], GL[draw.clipDepth]),
    words(draw.shader?.vertex.includes('gl_PointSize') ?? false),
    words(...draw.viewport, ...draw.scissor),
    floats([...draw.depthRange, ...draw.polygonOffset, draw.lineWidth, draw.pointSize]),
    floats([...draw.matrix, ...draw.color, draw.alphaCutoff, ...direction, ...color, ...ambient]),
    floats(normalMatrix ?? [1, 0, 0, 0, 1, 0, 0, 0, 1]),
  ];
}

export function encodeJob(job: Job, frames: number): Buffer {
  const draws = job.draws.map((draw) => withDefaults(draw, job));
  const sources = draws.map((draw) => shadersFor(draw, '330 core').join('\0'));
  const programs = distinct(sources);
  const textures = distinct(draws.map((draw) => draw.texture));
  const meshes = distinct(draws.map((draw) => draw.mesh));
  const records = draws.flatMap((draw, i) => [
    words(programs.indexOf(sources[i]), meshes.indexOf(draw.mesh), draw.texture ? textures.indexOf(draw.texture) : -1),
    ...encodeOptions(draw),
  ]);
  return Buffer.concat([
    words(job.width, job.height, job.samples ?? 1, frames),
    blob(floats([...job.clear, job.clearDepth ?? 1])),
    ...list(programs, (program) => program.split('\0').map((shader) => blob(Buffer.from(shader)))),
    ...list(textures, encodeTexture),
    ...list(meshes, encodeMesh),
    blob(Buffer.concat(records)),
  ]);
}
