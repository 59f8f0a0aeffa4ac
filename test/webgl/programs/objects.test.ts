import { expect, test } from 'vitest';
import {
  VERTEX_100,
  VERTEX_300,
  buildProgram,
  drawFullViewport,
  expectError,
  openWebGL1,
  openWebGL2,
} from '../support.js';
import { HEADER, WHITE, compile, drawnPixel, paint } from './support.js';

const EMPTY = `${HEADER}void main() {}`;

test('a log names the line, in the form that libraries parse', () => {
  const gl = openWebGL1();
  const shader = compile(gl, gl.VERTEX_SHADER, 'void main() {\n\n  missing;\n}');
  expect(gl.getShaderParameter(shader, gl.COMPILE_STATUS)).toBe(false);
  expect(gl.getShaderInfoLog(shader)).toBe("ERROR: 0:3: 'missing' is not declared\n");
});

test('a shader has an extension only once the context has', () => {
  const gl = openWebGL1();
  const source = '#extension GL_EXT_frag_depth : require\nvoid main() { gl_FragDepthEXT = 0.5; }';
  expect(gl.getShaderInfoLog(compile(gl, gl.FRAGMENT_SHADER, source))).toContain('not supported');
  gl.getExtension('EXT_frag_depth');
  expect(gl.getShaderInfoLog(compile(gl, gl.FRAGMENT_SHADER, source))).toBe('');
});

test('one source is judged anew as the other stage', () => {
  const gl = openWebGL1();
  const source = 'void main() { gl_Position = vec4(0); }';
  const compiles = (type) => gl.getShaderParameter(compile(gl, type, source), gl.COMPILE_STATUS);
  expect([gl.VERTEX_SHADER, gl.FRAGMENT_SHADER, gl.VERTEX_SHADER].map(compiles)).toEqual([true, false, true]);
});

test('one source is preprocessed anew once the context has another extension', () => {
  const gl = openWebGL1();
  const source = '#ifdef GL_EXT_frag_depth\n#error offered\n#endif\nvoid main() {}';
  expect(gl.getShaderInfoLog(compile(gl, gl.FRAGMENT_SHADER, source))).toBe('');
  gl.getExtension('EXT_frag_depth');
  expect(gl.getShaderInfoLog(compile(gl, gl.FRAGMENT_SHADER, source))).toContain('offered');
});

test('programs from the same sources keep their own uniforms', () => {
  const gl = openWebGL2();
  const programs = [0.2, 0.4].map((shade) => {
    const program = paint(gl, 'uniform float shade;', 'shade');
    gl.uniform1f(gl.getUniformLocation(program, 'shade'), shade);
    return program;
  });
  const shades = programs.map((program) => {
    gl.useProgram(program);
    return drawnPixel(gl)[0];
  });
  expect(shades).toEqual([51, 102]);
});

test('deleting waits for the last use, and until then the program draws', () => {
  const gl = openWebGL2();
  const program = paint(gl, '', '1');
  const [shader] = gl.getAttachedShaders(program)!;
  gl.deleteShader(shader);
  gl.deleteProgram(program);
  expect([gl.isShader(shader), gl.isProgram(program)]).toEqual([true, true]);
  expect(drawnPixel(gl)).toEqual(WHITE);
  gl.useProgram(null);
  expect([gl.isShader(shader), gl.isProgram(program)]).toEqual([false, false]);
  expectError(gl, 'INVALID_VALUE', () => gl.linkProgram(program));
});

test('only linking changes what a program draws, and a failed link stops it', () => {
  const gl = openWebGL2();
  const program = paint(gl, '', '1');
  const [, fragment] = gl.getAttachedShaders(program)!;
  gl.shaderSource(fragment, 'wrong');
  gl.compileShader(fragment);
  expect(drawnPixel(gl)).toEqual(WHITE);
  gl.linkProgram(program);
  expect(gl.getProgramInfoLog(program)).toContain('fragment shader is not compiled');
  expectError(gl, 'INVALID_OPERATION', () => drawFullViewport(gl));
  expectError(gl, 'INVALID_OPERATION', () => expect(gl.getAttribLocation(program, 'position')).toBe(-1));
});

test.each([
  [VERTEX_100, EMPTY, 'one version'],
  ['invariant varying lowp float v; void main() {}', 'varying lowp float v; void main() { v; }', 'invariant'],
  [`${HEADER}layout(location = 1) in mat2 a; layout(location = 2) in vec4 b; void main() {}`, EMPTY, 'location 2'],
  [`${HEADER}uniform vec3 u[4097]; void main() { gl_PointSize = u[0].x; }`, EMPTY, '4096 vectors'],
  [`${HEADER}uniform sampler2D s[33]; void main() { gl_Position = texture(s[0], vec2(0)); }`, EMPTY, '32 samplers'],
  [`${HEADER}uniform B { float f[4097]; }; void main() {}`, EMPTY, '65536 bytes'],
  [`${HEADER}uniform B { vec4 v[4096]; int i; }; void main() {}`, EMPTY, '65536 bytes'],
  [`${HEADER}uniform B { int i; } b[13]; void main() {}`, EMPTY, '12 uniform blocks'],
  [`${HEADER}out float v[31]; void main() {}`, `${HEADER}in float v[31]; void main() { v[0]; }`, '30 vectors'],
])('linking refuses %s', (vertex, fragment, reason) => {
  expect(() => buildProgram(openWebGL2(), vertex, fragment)).toThrow(reason);
});

test('attributes go where they are put, and the rest fill the gaps', () => {
  const gl = openWebGL2();
  const vertex = `${HEADER}in vec4 position, idle; in mat2 m; layout(location = 2) in int i; in float f;
    void unused() { idle; } void main() { gl_Position = position + vec4(m[0], i + gl_VertexID, f); }`;
  const program = buildProgram(gl, vertex, EMPTY, (program) => gl.bindAttribLocation(program, 9, 'i'));
  const names = Array.from(
    { length: gl.getProgramParameter(program, gl.ACTIVE_ATTRIBUTES) },
    (_, i) => gl.getActiveAttrib(program, i)!.name,
  );
  const locations = Object.fromEntries(names.map((name) => [name, gl.getAttribLocation(program, name)]));
  expect(locations).toEqual({ position: 0, m: 3, i: 2, f: 1, gl_VertexID: -1 });
});

test('the constants of shaders are the limits of the context', () => {
  const gl = openWebGL2();
  const limits = {
    gl_MaxVertexAttribs: gl.MAX_VERTEX_ATTRIBS,
    gl_MaxVertexUniformVectors: gl.MAX_VERTEX_UNIFORM_VECTORS,
    gl_MaxFragmentInputVectors: gl.MAX_VARYING_VECTORS,
    gl_MaxCombinedTextureImageUnits: gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS,
    gl_MaxTextureImageUnits: gl.MAX_TEXTURE_IMAGE_UNITS,
    gl_MaxDrawBuffers: gl.MAX_DRAW_BUFFERS,
  };
  paint(
    gl,
    '',
    Object.entries(limits)
      .map(([name, limit]) => `${name} == ${gl.getParameter(limit)}`)
      .join(' && '),
  );
  expect(drawnPixel(gl)).toEqual(WHITE);
});

test('in WebGL 2, GLSL ES 1.00 counts all draw buffers, though it reaches only the first', () => {
  const gl = openWebGL2();
  buildProgram(gl, VERTEX_100, 'void main() { gl_FragData[0] = vec4(gl_MaxDrawBuffers == 8); }');
  expect(drawnPixel(gl)).toEqual(WHITE);
  expect(() => buildProgram(gl, VERTEX_100, 'void main() { gl_FragData[1] = vec4(1); }')).toThrow('out of range');
});

test('transform feedback captures whole variables, elements, and outputs that nothing reads or writes', () => {
  const gl = openWebGL2();
  const vertex = `${HEADER}out vec2 pair[2]; flat out int id; void main() { pair[1] = vec2(3, 4); id = gl_VertexID; }`;
  const capturing = (...names: string[]) =>
    buildProgram(gl, vertex, EMPTY, (program) => gl.transformFeedbackVaryings(program, names, gl.INTERLEAVED_ATTRIBS));
  expect(() => capturing('pair', 'pair[1]')).toThrow('twice');
  expect(() => capturing('pair[2]')).toThrow('no output');
  const program = capturing('id', 'pair[1]', 'gl_PointSize');
  expect(gl.getTransformFeedbackVarying(program, 1)).toMatchObject({ name: 'pair[1]', size: 1, type: gl.FLOAT_VEC2 });

  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, new Float32Array(4).fill(9), gl.STATIC_READ);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 7, 1);
  gl.endTransformFeedback();
  const captured = new Float32Array(4);
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, captured);
  expect([new Int32Array(captured.buffer)[0], ...captured.subarray(1)]).toEqual([7, 3, 4, 0]);
});

test('each output reaches its location, and integers keep their bits', () => {
  const gl = openWebGL2();
  const fragment = `${HEADER}layout(location = 0) out vec4 color; layout(location = 1) out uvec4 bits[2];
    void main() { color = vec4(1); bits[1] = uvec4(0xfffffff1u, 2, 3, 4); }`;
  const program = buildProgram(gl, VERTEX_300, fragment);
  expect(['bits', 'bits[1]', 'bits[2]', 'color[0]'].map((name) => gl.getFragDataLocation(program, name))).toEqual([
    1, 2, -1, -1,
  ]);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  const renderbuffer = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32UI, 4, 4);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT2, gl.RENDERBUFFER, renderbuffer);
  gl.drawBuffers([gl.NONE, gl.NONE, gl.COLOR_ATTACHMENT2]);
  drawFullViewport(gl);
  gl.readBuffer(gl.COLOR_ATTACHMENT2);
  const texel = new Uint32Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, texel);
  expect([...texel]).toEqual([0xfffffff1, 2, 3, 4]);
});
