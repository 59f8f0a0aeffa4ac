// Renders a job with a page's WebGL 2. It sets the state that the workloads use, and only when that changes.
import { flipRows } from '../compare.js';
import { DEFAULT_SAMPLER, withDefaults, type Drawer, type Job, type JobMesh, type JobTexture } from '../job.js';
import { once } from '../once.js';
import { BLEND_FACTORS, GL } from './gl-enums.js';
import { shadersFor } from './gl-shaders.js';

type Context = WebGL2RenderingContext;

/** In the order of their locations. */
const ATTRIBUTE_SIZES = [
  ['positions', 3],
  ['colors', 4],
  ['uvs', 2],
  ['normals', 3],
] as const;

function makeProgram(gl: Context, sources: string[]) {
  const id = gl.createProgram();
  for (const [index, stage] of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].entries()) {
    const shader = gl.createShader(stage)!;
    gl.shaderSource(shader, sources[index]);
    gl.compileShader(shader);
    gl.attachShader(id, shader);
  }
  gl.linkProgram(id);
  if (!gl.getProgramParameter(id, gl.LINK_STATUS)) throw new Error(`WebGL: ${gl.getProgramInfoLog(id)}`);
  return { id, matrix: gl.getUniformLocation(id, 'matrix'), tint: gl.getUniformLocation(id, 'tint') };
}

function makeTexture(gl: Context, texture: JobTexture): WebGLTexture {
  const { width, height, data, minFilter, magFilter, wrapS, wrapT } = { ...DEFAULT_SAMPLER, ...texture };
  if (texture.type === 'cube') throw new Error('the WebGL renderer has no cube maps');
  const id = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, id);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, GL[minFilter]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, GL[magFilter]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, GL[wrapS]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, GL[wrapT]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);
  if (minFilter.includes('mipmap')) gl.generateMipmap(gl.TEXTURE_2D);
  return id;
}

function makeMesh(gl: Context, mesh: JobMesh): WebGLVertexArrayObject {
  const id = gl.createVertexArray();
  function upload(slot: GLenum, data: ArrayBufferView): void {
    gl.bindBuffer(slot, gl.createBuffer());
    gl.bufferData(slot, data, gl.STATIC_DRAW);
  }
  gl.bindVertexArray(id);
  for (const [location, [name, size]] of ATTRIBUTE_SIZES.entries()) {
    if (!mesh[name]) continue;
    upload(gl.ARRAY_BUFFER, mesh[name]);
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(location);
  }
  if (mesh.indices) upload(gl.ELEMENT_ARRAY_BUFFER, mesh.indices);
  return id;
}

export type Peer = 'llvmpipe' | 'SwiftShader';

/** Refuses a context that anything else, such as a real GPU, stands behind. */
export function checkDriver(gl: WebGLRenderingContext | Context, expected: string): void {
  const info = gl.getExtension('WEBGL_debug_renderer_info');
  const name = String(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  if (!name.includes(expected)) throw new Error(`WebGL is not ${expected}, but ${name}`);
}

export function openContext(peer: Peer, width: number, height: number, antialias: boolean): Context {
  const gl = new OffscreenCanvas(width, height).getContext('webgl2', { antialias, preserveDrawingBuffer: true });
  if (!gl) throw new Error(`Chromium has no WebGL 2 on ${peer}`);
  checkDriver(gl, peer);
  return gl;
}

/** A frame ends when one of its pixels has been read back; copying the others is not counted. */
export function webGlDrawer(gl: Context, submitFrame: () => void): Drawer {
  function read(width: number, height: number): Uint8Array {
    const color = new Uint8Array(width * height * 4);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, color);
    return color;
  }
  return {
    drawFrame() {
      submitFrame();
      read(1, 1);
    },
    readColor: () => flipRows(read(gl.drawingBufferWidth, gl.drawingBufferHeight), gl.drawingBufferHeight),
    close: () => gl.getExtension('WEBGL_lose_context')?.loseContext(),
  };
}

export function openWebGl(job: Job): Drawer {
  const gl = openContext('SwiftShader', job.width, job.height, job.samples === 4);
  const programOf = once((sources: string) => makeProgram(gl, sources.split('\0')));
  const textureOf = once((texture: JobTexture) => makeTexture(gl, texture));
  const meshOf = once((mesh: JobMesh) => makeMesh(gl, mesh));
  const draws = job.draws
    .map((draw) => withDefaults(draw, job))
    .map((draw) => ({
      ...draw,
      program: programOf(shadersFor(draw, '300 es').join('\0')),
      vertexArray: meshOf(draw.mesh),
      map: draw.texture && textureOf(draw.texture),
      uniforms: { matrix: Float32Array.from(draw.matrix), tint: Float32Array.from(draw.color) },
    }));
  const toggle = (capability: GLenum, on: boolean) => (on ? gl.enable(capability) : gl.disable(capability));
  gl.vertexAttrib4f(1, 1, 1, 1, 1);
  gl.clearColor(...job.clear);

  return webGlDrawer(gl, () => {
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    let last: (typeof draws)[number] | undefined;
    for (const draw of draws) {
      const { program, vertexArray, map, cull, blend, depthTest, depthWrite, uniforms, mesh } = draw;
      if (program !== last?.program) gl.useProgram(program.id);
      if (vertexArray !== last?.vertexArray) gl.bindVertexArray(vertexArray);
      if (map && map !== last?.map) gl.bindTexture(gl.TEXTURE_2D, map);
      if (cull !== last?.cull) {
        toggle(gl.CULL_FACE, cull !== 'none');
        if (cull !== 'none') gl.cullFace(GL[cull]);
      }
      if (blend !== last?.blend) {
        const [source, destination] = BLEND_FACTORS[blend];
        toggle(gl.BLEND, blend !== 'none');
        gl.blendFuncSeparate(source, destination, gl.ONE, destination);
      }
      if (depthTest !== last?.depthTest) toggle(gl.DEPTH_TEST, depthTest);
      if (depthWrite !== last?.depthWrite) gl.depthMask(depthWrite);
      gl.uniformMatrix4fv(program.matrix, false, uniforms.matrix);
      gl.uniform4fv(program.tint, uniforms.tint);
      const mode = GL[mesh.mode ?? 'triangles'];
      if (mesh.indices) gl.drawElements(mode, mesh.indices.length, gl.UNSIGNED_INT, 0);
      else gl.drawArrays(mode, 0, mesh.positions.length / 3);
      last = draw;
    }
  });
}
