// A WebGL frame of many features: a shadow map; instances, lit into two multisampled half-float targets under a stencil;
// mipmapped sRGB, cube and 3D textures; a uniform block; and blending on an antialiased canvas.
const HEADER = `#version 300 es
precision highp float;
precision highp sampler3D;
precision highp sampler2DShadow;
layout(std140) uniform View { mat4 eye; mat4 sun; };
`;

const TILES = `${HEADER}
layout(location = 0) in vec2 corner;
uniform bool isShadow;
out vec3 place;
out vec2 uv;
flat out int id;
void main() {
  id = gl_InstanceID;
  float turn = float(id) * 2.4, size = id == 0 ? 3.0 : 0.35;
  vec2 offset = mat2(cos(turn), sin(turn), -sin(turn), cos(turn)) * (corner * size + sqrt(float(id)) * 0.25);
  place = vec3(offset.x, id == 0 ? 0.0 : 0.6 + 0.2 * corner.x + 0.01 * float(id), offset.y);
  uv = corner * size;
  gl_Position = (isShadow ? sun : eye) * vec4(place, 1);
}`;

const LIT = `${HEADER}
uniform sampler2D plaid;
uniform samplerCube sky;
uniform sampler3D fog;
uniform sampler2DShadow shadow;
in vec3 place;
in vec2 uv;
flat in int id;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 glow;
void main() {
  vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
  float light = 0.3 + 1.5 * textureProj(shadow, sun * vec4(place, 1) + vec4(1, 1, 0.98, 1));
  color = vec4(texture(plaid, uv).rgb * light + 0.2 * texture(sky, reflect(place, normal)).rgb, 1);
  glow = texture(fog, place * 0.3) * float(id % 3);
  if (id % 5 == 4 && length(uv) < 0.2) discard;
}`;

const SCREEN = `${HEADER}
layout(location = 0) in vec2 corner;
out vec2 uv;
void main() { uv = corner * 0.5 + 0.5; gl_Position = vec4(corner + 0.04 * corner.yx, 0, 1.05); }`;

const TONE = `${HEADER}
uniform sampler2D lit, glow;
in vec2 uv;
out vec4 color;
void main() {
  vec3 sum = texture(lit, uv).rgb + 0.3 * textureLod(glow, uv, 2.5).rgb;
  color = vec4(pow(sum / (sum + 1.0), vec3(1.0 / 2.2)), 0.6 + 0.4 * uv.x);
}`;

const EYE = [1.3, 0, 0, 0, 0, 1.4, -0.6, -0.6, 0, -1, -0.8, -0.8, 0, -0.3, 3, 4];
const SUN = [0.3, 0, 0, 0, 0.1, 0.1, -0.4, 0, 0, 0.3, 0, 0, 0, 0, 0.3, 1];
const UNITS = { plaid: 0, sky: 1, fog: 2, shadow: 3, lit: 4, glow: 5 };

const noise = (count) => Uint8Array.from({ length: count * 4 }, (_, i) => (i * i * 13 + (i >> 8) * 71) % 251);

function link(gl, ...sources) {
  const program = gl.createProgram();
  for (const [index, source] of sources.entries()) {
    const shader = gl.createShader([gl.VERTEX_SHADER, gl.FRAGMENT_SHADER][index]);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  for (const [name, unit] of Object.entries(UNITS)) gl.uniform1i(gl.getUniformLocation(program, name), unit);
  return program;
}

function addTexture(gl, name, target, format, levels, ...size) {
  const texture = gl.createTexture();
  gl.activeTexture(gl.TEXTURE0 + UNITS[name]);
  gl.bindTexture(target, texture);
  gl[`texStorage${size.length}D`](target, levels, format, ...size);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  return texture;
}

function addPatterns(gl) {
  const bytes = [gl.RGBA, gl.UNSIGNED_BYTE];
  addTexture(gl, 'plaid', gl.TEXTURE_2D, gl.SRGB8_ALPHA8, 6, 32, 32);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 32, 32, ...bytes, noise(32 * 32));
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameterf(gl.TEXTURE_2D, gl.getExtension('EXT_texture_filter_anisotropic').TEXTURE_MAX_ANISOTROPY_EXT, 4);
  addTexture(gl, 'sky', gl.TEXTURE_CUBE_MAP, gl.RGBA8, 1, 4, 4);
  for (let face = 0; face < 6; face++)
    gl.texSubImage2D(gl.TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 0, 0, 4, 4, ...bytes, noise(96), face * 64);
  addTexture(gl, 'fog', gl.TEXTURE_3D, gl.RGBA8, 1, 8, 8, 8);
  gl.texSubImage3D(gl.TEXTURE_3D, 0, 0, 0, 0, 8, 8, 8, ...bytes, noise(512));
}

function addFramebuffer(gl, attach) {
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  attach();
  return framebuffer;
}

function addTargets(gl, width, height) {
  const attachTexture = (point, texture) => gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, texture, 0);
  const attachSamples = (point, format) => {
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, format, width, height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, renderbuffer);
  };
  return {
    shadow: addFramebuffer(gl, () => {
      attachTexture(gl.DEPTH_ATTACHMENT, addTexture(gl, 'shadow', gl.TEXTURE_2D, gl.DEPTH_COMPONENT24, 1, 256, 256));
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    }),
    sampled: addFramebuffer(gl, () => {
      attachSamples(gl.COLOR_ATTACHMENT0, gl.RGBA16F);
      attachSamples(gl.COLOR_ATTACHMENT1, gl.RGBA16F);
      attachSamples(gl.DEPTH_STENCIL_ATTACHMENT, gl.DEPTH24_STENCIL8);
      gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
    }),
    resolved: ['lit', 'glow'].map((name, index) =>
      addFramebuffer(gl, () =>
        attachTexture(
          gl.COLOR_ATTACHMENT0,
          addTexture(gl, name, gl.TEXTURE_2D, gl.RGBA16F, 1 + 3 * index, width, height),
        ),
      ),
    ),
  };
}

/** Gives a function that draws the frame. */
export function prepareWebGL(gl) {
  const { width, height } = gl.canvas;
  gl.getExtension('EXT_color_buffer_float');
  addPatterns(gl);
  const targets = addTargets(gl, width, height);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.UNIFORM_BUFFER, Float32Array.of(...EYE, ...SUN), gl.STATIC_DRAW);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, Int8Array.of(-127, -127, 127, -127, -127, 127, 127, 127), gl.STATIC_DRAW);
  gl.vertexAttribPointer(0, 2, gl.BYTE, true, 0, 0);
  gl.enableVertexAttribArray(0);
  const [lit, tone, depth] = [link(gl, TILES, LIT), link(gl, SCREEN, TONE), link(gl, TILES, `${HEADER}void main() {}`)];
  gl.uniform1i(gl.getUniformLocation(depth, 'isShadow'), 1);
  for (const capability of [gl.DEPTH_TEST, gl.STENCIL_TEST]) gl.enable(capability);
  gl.stencilFunc(gl.GREATER, 5, 0xff);
  gl.stencilOp(gl.KEEP, gl.KEEP, gl.INCR);
  gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  gl.clearColor(0.05, 0.1, 0.2, 0.5);

  function pass(framebuffer, program, instances, size = [width, height]) {
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.viewport(0, 0, ...size);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.useProgram(program);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, instances);
  }

  return () => {
    pass(targets.shadow, depth, 30, [256, 256]);
    pass(targets.sampled, lit, 30);
    for (const [index, framebuffer] of targets.resolved.entries()) {
      gl.readBuffer(gl.COLOR_ATTACHMENT0 + index);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
      gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    }
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.enable(gl.BLEND);
    pass(null, tone, 1);
    gl.disable(gl.BLEND);
    const error = gl.getError();
    if (error) throw new Error(`GL error ${error.toString(16)}`);
  };
}
