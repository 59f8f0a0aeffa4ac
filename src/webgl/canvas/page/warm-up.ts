// A browser starts a worker only while the page's thread is idle, and runs code slowly until it has run for a while. So a
// page that has taken our WebGL uses its idle moments, as while its libraries download, to draw a picture that nobody sees.
import { GL } from '../../api/constants.js';
import { IDENTITY } from '../../../device/index.js';
import type { Steps } from '../../../common/pace.js';
import { Drawable, type DrawableOptions } from '../drawable.js';

const SIDE = 384;
const SPRITES = 600;
const FRAMES = 3;

const COMMON = `#version 300 es
#define LAMPS 2
#define saturate(a) clamp(a, 0.0, 1.0)
precision highp float;
struct Lamp { vec3 direction; vec3 color; };
uniform Lamp lamps[LAMPS];
uniform mat4 matrix;
`;

const VERTEX = `${COMMON}
in vec2 corner;
out vec2 uv;
out vec3 normal;
void main() {
  float index = float(gl_InstanceID);
  vec2 center = vec2(sin(index), cos(index * 1.7));
  uv = corner * 0.5 + 0.5;
  normal = transpose(mat3(matrix)) * vec3(corner, 1.0);
  gl_Position = matrix * vec4(center + corner * 8.0 / (index + 8.0), fract(index * 0.37), 1.0);
}`;

const FRAGMENT = `${COMMON}
uniform sampler2D map;
in vec2 uv;
in vec3 normal;
out vec4 color;
void light(const in Lamp lamp, const in vec3 facing, inout vec3 sum) {
  float cosine = saturate(dot(facing, lamp.direction));
  if (cosine <= 0.0) return;
  sum += lamp.color * mix(cosine, pow(cosine, 8.5), smoothstep(0.0, 1.0, length(uv)));
}
void main() {
  vec3 sum = vec3(0.1);
#if defined(LAMPS) && LAMPS > 0
  for (int i = 0; i < LAMPS; i++) light(lamps[i], normalize(gl_FrontFacing ? normal : -normal), sum);
#endif
  color = texture(map, uv) + vec4(max(sum, texture(map, uv.yx).rgb), 0.5);
}`;

function useNewProgram(gl: WebGL2RenderingContext): void {
  const program = gl.createProgram();
  for (const [type, source] of [
    [GL.VERTEX_SHADER, VERTEX],
    [GL.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.uniformMatrix4fv(gl.getUniformLocation(program, 'matrix'), false, IDENTITY);
}

function* rehearse(options: DrawableOptions): Steps {
  const canvas = Object.assign(new EventTarget(), { width: SIDE, height: SIDE });
  const gl = new Drawable(canvas, 2, { stencil: true }, options).getContext('webgl2') as WebGL2RenderingContext;
  try {
    gl.bindBuffer(GL.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(GL.ARRAY_BUFFER, Float32Array.of(-1, -1, 1, -1, -1, 1, 1, 1), GL.STATIC_DRAW);
    gl.vertexAttribPointer(0, 2, GL.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(0);
    gl.bindTexture(GL.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(GL.TEXTURE_2D, 0, GL.RGBA, 64, 64, 0, GL.RGBA, GL.UNSIGNED_BYTE, new Uint8Array(64 * 64 * 4));
    gl.generateMipmap(GL.TEXTURE_2D);
    gl.enable(GL.DEPTH_TEST);
    gl.blendFunc(GL.ONE, GL.ONE_MINUS_SRC_ALPHA);
    gl.stencilOp(GL.KEEP, GL.KEEP, GL.INCR);

    for (let round = 0; round < FRAMES; round++) {
      yield;
      useNewProgram(gl);
      gl.drawArraysInstanced(GL.TRIANGLE_STRIP, 0, 4, SPRITES);
      gl.readPixels(0, 0, 1, 1, GL.RGBA, GL.UNSIGNED_BYTE, new Uint8Array(4));
      gl.clear(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT);
      gl.enable(round === 0 ? GL.BLEND : GL.STENCIL_TEST);
    }
  } finally {
    gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}

/** Returns the function that ends it early. Where the page cannot say when it is idle, nothing happens. */
export function warmUp(options: DrawableOptions): () => void {
  if (typeof requestIdleCallback !== 'function') return () => {};
  const steps = rehearse(options);
  let request = requestIdleCallback(function step() {
    if (!steps.next().done) request = requestIdleCallback(step);
  });
  return () => {
    cancelIdleCallback(request);
    steps.return();
  };
}
