// Random calls that are all valid, and that keep writing to what earlier ones read: buffers, textures and targets.
import { buildProgram } from '../support.js';

const [SIDE, VERTICES] = [96, 60];

const VERTEX = `#version 300 es
  in vec4 position; uniform vec4 tint; out vec4 moved;
  void main() { gl_PointSize = 7.0; gl_Position = vec4(position.xyz, 1); moved = position.yzwx * tint; }`;
const FRAGMENT = `#version 300 es
  precision highp float; in vec4 moved; uniform vec4 tint; uniform sampler2D map; out vec4 color;
  void main() { color = fract(texture(map, moved.xy * 3.0) + tint); }`;

/** Returns a function that makes one step, and gives what that has read back, if anything. */
export function createStream(gl, random: () => number) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const upTo = (most) => Math.floor(random() * (most + 1));
  const floats = (count) => new Float32Array(count).map(() => random() * 2.4 - 1.2);
  const bytes = (count, most = 255) => new Uint8Array(count).map(() => upTo(most));
  const area = () => [upTo(SIDE / 2), upTo(SIDE / 2), 1 + upTo(SIDE / 2 - 1), 1 + upTo(SIDE / 2 - 1)];

  const program = buildProgram(gl, VERTEX, FRAGMENT, (program) =>
    gl.transformFeedbackVaryings(program, ['moved'], gl.INTERLEAVED_ATTRIBS),
  );
  const tint = gl.getUniformLocation(program, 'tint');
  const buffers = [gl.createBuffer(), gl.createBuffer()];
  const targets = [gl.RGBA8, gl.RGBA8, gl.SRGB8_ALPHA8].map((format) => {
    const [texture, framebuffer] = [gl.createTexture(), gl.createFramebuffer()];
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 4, format, SIDE, SIDE);
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    return { texture, framebuffer };
  });

  /** Samples or writes one texture, and draws to or reads another, or the canvas. */
  function chooseImages(mayBeCanvas = true) {
    const sampled = pick(targets);
    const drawn = mayBeCanvas && random() < 0.5 ? undefined : pick(targets.filter((other) => other !== sampled));
    gl.bindTexture(gl.TEXTURE_2D, sampled.texture);
    gl.bindFramebuffer(gl.FRAMEBUFFER, drawn?.framebuffer ?? null);
    return sampled;
  }

  function feed(buffer = pick(buffers)) {
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  }

  function draw() {
    gl.uniform4fv(tint, floats(4));
    if (random() < 0.5) gl.drawArrays(upTo(6), upTo(VERTICES / 2), upTo(VERTICES / 2));
    else gl.drawElements(upTo(6), upTo(VERTICES / 2), gl.UNSIGNED_BYTE, upTo(VERTICES / 2));
  }

  const refill = () => gl.bufferData(gl.ARRAY_BUFFER, floats(VERTICES * 4), gl.DYNAMIC_DRAW);
  for (const buffer of buffers) {
    feed(buffer);
    refill();
  }
  gl.enableVertexAttribArray(0);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, bytes(VERTICES, VERTICES - 1), gl.DYNAMIC_DRAW);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  gl.stencilFunc(gl.GREATER, 3, 255);
  gl.stencilOp(gl.DECR, gl.KEEP, gl.INCR);
  chooseImages();

  const changes = [
    ...Array(10).fill(draw),
    ...Array(3).fill(() => void chooseImages()),
    () => feed(),
    refill,
    () => gl.bufferSubData(gl.ARRAY_BUFFER, 16 * upTo(VERTICES - 8), floats(32)),
    () => gl.bufferSubData(gl.ELEMENT_ARRAY_BUFFER, upTo(VERTICES - 8), bytes(8, VERTICES - 1)),
    () => gl[pick(['enable', 'disable'])](pick([gl.BLEND, gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST])),
    () => gl.scissor(...area()),
    () => gl.generateMipmap(gl.TEXTURE_2D),
    () => gl.texSubImage2D(gl.TEXTURE_2D, 0, ...area(), gl.RGBA, gl.UNSIGNED_BYTE, bytes(SIDE * SIDE)),
    () => {
      gl.clearColor(...floats(4));
      gl.clear(pick([gl.COLOR_BUFFER_BIT, gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT]));
    },
    () => {
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, chooseImages(false).framebuffer);
      gl.blitFramebuffer(...area(), ...area(), gl.COLOR_BUFFER_BIT, pick([gl.NEAREST, gl.LINEAR]));
    },
    () => {
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.bindTexture(gl.TEXTURE_2D, targets[upTo(1)].texture);
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, upTo(SIDE / 2), upTo(SIDE / 2), ...area());
    },
    () => {
      feed(buffers.reverse()[0]);
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1]);
      gl.beginTransformFeedback(gl.POINTS);
      gl.drawArrays(gl.POINTS, 0, upTo(VERTICES));
      gl.endTransformFeedback();
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
    },
  ];

  return function step() {
    if (random() > 0.02) return void pick(changes)();
    const read = new Uint8Array(SIDE * SIDE);
    if (random() < 0.5) gl.readPixels(...area(), gl.RGBA, gl.UNSIGNED_BYTE, read);
    else gl.getBufferSubData(gl.ARRAY_BUFFER, 0, read, 0, VERTICES * 16);
    return read;
  };
}
