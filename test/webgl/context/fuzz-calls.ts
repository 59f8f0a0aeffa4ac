// Random calls: steps that make sense, so that state builds up and draws happen; and any method with any arguments.
import { contextMembers, membersOf } from './idl.js';

const SHADERS = {
  1: [
    `attribute vec4 position, tint; uniform mat4 matrix; varying vec4 color;
     void main() { color = tint; gl_PointSize = tint.x * 9.0; gl_Position = matrix * tint + position; }`,
    `precision highp float; varying vec4 color; uniform sampler2D flat2; uniform samplerCube cube; uniform vec4 bias;
     void main() { if (color.y > 0.9) discard; gl_FragColor = texture2D(flat2, color.xy, bias.x) + textureCube(cube, color.zyx) + bias; }`,
  ],
  2: [
    `#version 300 es
     in vec4 position, tint; uniform mat4 matrix; uniform Block { vec4 shifts[2]; }; out vec4 color;
     void main() { color = tint + shifts[gl_InstanceID]; gl_PointSize = tint.x * 9.0; gl_Position = matrix * tint + position; }`,
    `#version 300 es
     precision highp float; in vec4 color; uniform sampler2D flat2; uniform highp sampler3D cube; uniform vec4 bias; out vec4 result;
     void main() { result = texelFetch(flat2, ivec2(color.xy * 9.0), int(bias.y)) + texture(cube, color.zyx, bias.x) + bias; }`,
  ],
};

const SMALL = [0, 0, 1, 1, 2, 3, 4, 5, 8, 12, 16, 33, 64];
const WILD = [-1, -7, 255, 256, 65536, 2 ** 31 - 1, -(2 ** 31), 2 ** 32 + 1, 2 ** 53, 0.5, -1e30, 1e-40, NaN, Infinity];
const JUNK = [null, undefined, '', 'tint', '3', {}, [], [1, 2], true, 1n, Symbol(), () => {}];
const VIEWS = [Uint8Array, Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array];

/** Drawing without arrays may rightly take minutes if the counts are huge. */
const MOST_DRAWN = 300;

export function randomFrom(seed) {
  let state = seed | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function createFuzzer(gl, version: 1 | 2, random: () => number) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const small = () => pick(SMALL);
  const number = () => (random() < 0.85 ? small() : pick(WILD));
  const float = () => (random() < 0.95 ? random() * 3 - 1.5 : pick(WILD));
  const many = (count, make) => Array.from({ length: count }, make);

  const { methods, constants } = contextMembers(version);
  const named = (pattern) => pick(Object.keys(constants).filter((name) => pattern.test(name)));
  const enumOf = (pattern) => constants[named(pattern)];
  const enums = Object.values(constants);
  const signatures = methods.filter(({ name }) => name !== 'getExtension').map((method) => [gl, method]);
  for (const name of gl.getSupportedExtensions()) {
    if (/lose_context|STACKGL/.test(name)) continue;
    for (const method of membersOf(name).methods) signatures.push([gl.getExtension(name), method]);
    gl.getExtension(name);
  }

  const made: object[] = [];
  const objectOf = (type) =>
    pick(made.filter((object) => type.startsWith(object[Symbol.toStringTag])).slice(-6)) ?? null;

  function argumentOf(type) {
    if (random() < 0.02) return pick(JUNK);
    if (type.startsWith('WebGL')) return objectOf(type);
    if (/List|\[\]|Int32Array/.test(type)) return many(small(), type.startsWith('GLenum') ? () => pick(enums) : number);
    if (/Buffer/.test(type)) return new (pick(VIEWS))(many(small() * small(), () => random() * 300));
    if (type.startsWith('string')) return pick(['position', 'tint', 'color', 'bias', 'Block', 'shifts[1]', 'gl_']);
    if (type === 'GLenum') return pick(enums);
    if (type === 'GLboolean') return random() < 0.5;
    return /float|clampf/.test(type) ? float() : number();
  }

  function invoke(self, name, args) {
    if (/^(multiD|d)raw(Arrays|Elements|Range)/.test(name)) {
      const isHuge = (value) => typeof value === 'number' && (value | 0) > MOST_DRAWN && !enums.includes(value);
      const tame = (value) => (Array.isArray(value) ? value.map(tame) : isHuge(value) ? MOST_DRAWN : value);
      args = args.map(tame);
    }
    try {
      const result = self[name](...args);
      if (/^WebGL/.test(result?.[Symbol.toStringTag])) made.push(result);
      return result;
    } catch (error) {
      // A TypeError of the engine's own, such as reading a property of undefined, is a bug.
      const isOfIdl = /is not of type|cannot be called with|Cannot (convert|mix)|BigInts have no/.test(error.message);
      if (!(error instanceof TypeError && isOfIdl)) throw new Error(`${name} threw`, { cause: error });
    }
  }

  /** Now and then one argument is spoilt. */
  let spoilRate = 0;
  function attempt(name, ...args) {
    if (!gl[name]) return;
    if (random() < spoilRate) args[Math.floor(random() * args.length)] = pick(pick([SMALL, WILD, enums, JUNK]));
    return invoke(gl, name, args);
  }
  const { createBuffer, ...api } = Object.fromEntries(
    contextMembers(2).methods.map(({ name }) => [name, (...args) => attempt(name, ...args)]),
  );

  function fill(target, data) {
    const buffer = createBuffer();
    api.bindBuffer(target, buffer);
    api.bufferData(target, data, gl.DYNAMIC_DRAW);
    return buffer;
  }

  function useProgram() {
    const program = api.createProgram();
    pick([SHADERS[1], SHADERS[version]]).forEach((source, index) => {
      const shader = api.createShader(index ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER);
      api.shaderSource(shader, source);
      api.compileShader(shader);
      api.attachShader(program, shader);
    });
    api.transformFeedbackVaryings(program, ['color'], gl.INTERLEAVED_ATTRIBS);
    api.linkProgram(program);
    api.useProgram(program);
    api.uniform1i(api.getUniformLocation(program, 'cube'), 1);
    api.uniform4fv(api.getUniformLocation(program, 'bias'), many(4, float));
    api.uniformMatrix4fv(api.getUniformLocation(program, 'matrix'), false, many(16, float));
    if (version === 2) api.bindBufferBase(gl.UNIFORM_BUFFER, 0, fill(gl.UNIFORM_BUFFER, 64));
  }

  function feed(location = pick([0, 1])) {
    fill(gl.ARRAY_BUFFER, new Float32Array(many(400, float)));
    api.enableVertexAttribArray(location);
    const type = random() < 0.6 ? gl.FLOAT : enumOf(/^(UNSIGNED_)?(BYTE|SHORT|INT|INT_2_10_10_10_REV)$|^HALF_FLOAT$/);
    api.vertexAttribPointer(location, pick([2, 3, 4, 4]), type, random() < 0.5, pick([0, 4, 20]), pick([0, 4, 1200]));
  }

  const fillIndices = () => fill(gl.ELEMENT_ARRAY_BUFFER, new (pick(VIEWS))(many(70, () => pick([-1, ...SMALL]))));
  const mode = () => Math.floor(random() * 7);
  const indexType = () => enumOf(/^UNSIGNED_(BYTE|SHORT|INT)$/);
  const box = () => [number(), number(), number(), number()];
  const flatTarget = () => enumOf(/^TEXTURE_2D$|^TEXTURE_CUBE_MAP_(POSITIVE|NEGATIVE)/);
  const anyTarget = () => enumOf(/^TEXTURE_(2D|CUBE_MAP|3D|2D_ARRAY)$/);
  const sizedFormat = () => enumOf(/^S?R(G|GB|GBA)?\d|^DEPTH(_COMPONENT\d|\d+F?_STENCIL|_STENCIL$)|^STENCIL_INDEX8/);
  const attachment = () => enumOf(/^(COLOR_ATTACHMENT[01]|(DEPTH|STENCIL|DEPTH_STENCIL)_ATTACHMENT)$/);
  const framebufferTarget = () => enumOf(/^(READ_|DRAW_)?FRAMEBUFFER$/);
  const side = () => pick([8, 8, 8, 1, 5, 70]);
  const bytes = () => new Uint8Array(70 * 70 * 4).fill(small());
  const RGBA = [gl.RGBA, gl.UNSIGNED_BYTE];

  const DRAWS = [
    () => api.drawArrays(mode(), small(), small()),
    () => api.drawElements(mode(), small(), indexType(), small() * 4),
    () => api.drawArraysInstanced(mode(), small(), small(), small()),
    () => api.drawElementsInstanced(mode(), small(), indexType(), 0, small()),
  ];
  const STEPS = [
    ...DRAWS,
    ...DRAWS,
    ...DRAWS,
    () => feed(),
    fillIndices,
    () => random() < 0.2 && useProgram(),
    () => api.vertexAttribDivisor(1, number()),
    () => api.bufferSubData(enumOf(/ARRAY_BUFFER$/), small(), new Uint8Array(many(small(), small))),
    () =>
      api[pick(['enable', 'disable'])](enumOf(/^(BLEND|CULL_FACE|\w+_TEST|POLYGON_OFFSET_FILL|SAMPLE_\w*COVERAGE)$/)),
    () => api.viewport(...pick([box(), [0, 0, 70, 70]])),
    () => api.scissor(...box()),
    () => api.blendFunc(enumOf(/^(ONE_MINUS_)?(SRC|DST|CONSTANT)_/), enumOf(/^(ONE|ZERO|ONE_MINUS_\w+)$/)),
    () => api.stencilOp(...many(3, () => enumOf(/^(KEEP|REPLACE|INCR|DECR|INVERT)/))),
    () => api.clear(pick([0x4000, 0x4100, 0x4500, 0x400])),
    () => api.activeTexture(gl.TEXTURE0 + pick([0, 1])),
    () => api.bindTexture(anyTarget(), pick([api.createTexture(), objectOf('WebGLTexture')])),
    () => api.texImage2D(flatTarget(), pick([0, 0, 1]), gl.RGBA, 8, side(), 0, ...RGBA, bytes()),
    () => api.texImage3D(anyTarget(), 0, gl.RGBA, side(), 8, 3, 0, ...RGBA, bytes()),
    () => api.texSubImage2D(flatTarget(), 0, ...box(), ...RGBA, bytes()),
    () => api.texStorage2D(anyTarget(), pick([1, 3]), sizedFormat(), 8, 8),
    () => api.texStorage3D(anyTarget(), pick([1, 2]), sizedFormat(), 8, 8, 3),
    () => api.texParameteri(anyTarget(), gl.TEXTURE_MIN_FILTER, enumOf(/^(NEAREST|LINEAR)/)),
    () => api.texParameterf(anyTarget(), enumOf(/^TEXTURE_\w+_(LEVEL|LOD)$/), number()),
    () => api.generateMipmap(anyTarget()),
    () => api.pixelStorei(enumOf(/PACK_(ALIGN|ROW|SKIP|IMAGE|FLIP|PRE)/), pick([0, 0, 0, 1, 4])),
    () => api.copyTexImage2D(flatTarget(), 0, gl.RGBA, number(), number(), side(), side(), 0),
    () => api.copyTexSubImage2D(flatTarget(), 0, small(), small(), ...box()),
    () => api.readPixels(...box(), ...RGBA, bytes()),
    () => api.bindFramebuffer(framebufferTarget(), pick([null, null, objectOf('WebGLFramebuffer')])),
    () => api.blitFramebuffer(...box(), ...box(), pick([0x4000, 0x100, 0x4500]), enumOf(/^(NEAREST|LINEAR)$/)),
    () => api.framebufferTextureLayer(framebufferTarget(), attachment(), objectOf('WebGLTexture'), 0, small()),
    () => {
      api.bindFramebuffer(framebufferTarget(), api.createFramebuffer());
      api.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, flatTarget(), objectOf('WebGLTexture'), 0);
    },
    () => {
      api.bindRenderbuffer(gl.RENDERBUFFER, api.createRenderbuffer());
      api.renderbufferStorage(gl.RENDERBUFFER, sizedFormat(), 8, side());
      api.renderbufferStorageMultisample(gl.RENDERBUFFER, pick([0, 4]), sizedFormat(), 8, 8);
      api.framebufferRenderbuffer(framebufferTarget(), attachment(), gl.RENDERBUFFER, objectOf('WebGLRenderbuffer'));
    },
    () => {
      api.beginQuery(gl.ANY_SAMPLES_PASSED, api.createQuery());
      pick(DRAWS)();
      api.endQuery(gl.ANY_SAMPLES_PASSED);
    },
    () => {
      api.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, fill(gl.TRANSFORM_FEEDBACK_BUFFER, small() * 16));
      api.beginTransformFeedback(gl.POINTS);
      api.drawArraysInstanced(gl.POINTS, small(), small(), pick([1, 2]));
      if (random() < 0.9) api.endTransformFeedback();
    },
  ];

  useProgram();
  feed(0);
  feed(1);
  fillIndices();
  spoilRate = 0.08;

  /** Makes one step. Gives whether it was a draw, and without error. */
  return function step(): boolean {
    while (gl.getError());
    if (random() < 0.4) {
      const [self, { name, parameters }] = pick(signatures);
      invoke(
        self,
        name,
        parameters.map(({ type }) => argumentOf(type)),
      );
      return false;
    }
    const chosen = pick(STEPS);
    chosen();
    return chosen === DRAWS[0] && gl.getError() === gl.NO_ERROR;
  };
}
