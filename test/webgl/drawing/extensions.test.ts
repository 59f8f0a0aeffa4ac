// The extensions that change the fixed-function state.
import { expect, it } from 'vitest';
import {
  VERTEX_100,
  VERTEX_300,
  buildProgram,
  drawFullViewport,
  expectError,
  expectNoError,
  openWebGL1,
  openWebGL2,
  readPixel,
} from '../support.js';
import { reds, silenceWarnings, usePaint } from './scene.js';

silenceWarnings();

const HEADER = '#version 300 es\nprecision highp float;\n';
const [RED, GREEN] = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
];

function attachTexture(gl, attachment, ...[internalFormat, format, type]) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internalFormat, 4, 4, 0, format, type, null);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
}

it('EXT_clip_control turns y over without changing the front, and starts depth at zero', () => {
  const gl = openWebGL2({ width: 1, height: 2 });
  const clip = gl.getExtension('EXT_clip_control');
  clip.clipControlEXT(clip.UPPER_LEFT_EXT, clip.ZERO_TO_ONE_EXT);
  gl.enable(gl.CULL_FACE);
  buildProgram(
    gl,
    VERTEX_300,
    `${HEADER}in vec2 uv; out vec4 color; void main() { color = vec4(uv.y, gl_FragCoord.z, 0, 1); }`,
  );
  drawFullViewport(gl, 0.2);
  drawFullViewport(gl, -0.2);
  expect([reds(gl), readPixel(gl)[1]]).toEqual([[191, 64], 51]);
});

it.each([-3, 3])('EXT_depth_clamp draws at depth %i, as at the nearest plane', (z) => {
  const gl = openWebGL2();
  const paint = usePaint(gl);
  expectError(gl, 'INVALID_ENUM', () => gl.enable(0x864f));
  gl.enable(gl.getExtension('EXT_depth_clamp').DEPTH_CLAMP_EXT);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.LEQUAL);
  paint(RED, z);
  expect(readPixel(gl)).toEqual([255, 0, 0, 255]);
  gl.depthFunc(gl.EQUAL);
  paint(GREEN, Math.sign(z));
  expect(readPixel(gl)).toEqual([0, 255, 0, 255]);
});

it.each([
  [0, 0],
  [-0.01, 255],
])('EXT_polygon_offset_clamp at %f leaves red at %i', (clamp, red) => {
  const gl = openWebGL2();
  const paint = usePaint(gl);
  gl.enable(gl.DEPTH_TEST);
  paint(RED, 0);
  gl.enable(gl.POLYGON_OFFSET_FILL);
  gl.getExtension('EXT_polygon_offset_clamp').polygonOffsetClampEXT(0, -(2 ** 22), clamp);
  paint(GREEN, 0.1);
  expect(readPixel(gl)[0]).toBe(red);
});

it('OES_draw_buffers_indexed blends and masks each draw buffer its own way', () => {
  const gl = openWebGL2();
  const indexed = gl.getExtension('OES_draw_buffers_indexed')!;
  const attachments = [0, 1, 2].map((location) => gl.COLOR_ATTACHMENT0 + location);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  for (const attachment of attachments) attachTexture(gl, attachment, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE);
  gl.drawBuffers(attachments);
  buildProgram(gl, VERTEX_300, `${HEADER}out vec4 c[3]; void main() { c[0] = c[1] = c[2] = vec4(.2); }`);
  gl.blendFunc(gl.ONE, gl.ONE);
  indexed.enableiOES(gl.BLEND, 1);
  indexed.colorMaskiOES(2, false, true, false, false);
  drawFullViewport(gl);
  drawFullViewport(gl);
  const pixels = attachments.map((attachment) => (gl.readBuffer(attachment), readPixel(gl)));
  expect(pixels).toEqual([
    [51, 51, 51, 51],
    [102, 102, 102, 102],
    [0, 51, 0, 0],
  ]);
  gl.colorMask(true, true, true, false);
  expect(gl.getIndexedParameter(gl.COLOR_WRITEMASK, 2)).toEqual([true, true, true, false]);
  expectError(gl, 'INVALID_VALUE', () => indexed.enableiOES(gl.BLEND, 8));
});

it('WEBGL_stencil_texturing reads what a draw has left in the stencil', () => {
  const gl = openWebGL2();
  const { DEPTH_STENCIL_TEXTURE_MODE_WEBGL, STENCIL_INDEX_WEBGL } = gl.getExtension('WEBGL_stencil_texturing');
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  attachTexture(gl, gl.DEPTH_STENCIL_ATTACHMENT, gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8);
  gl.enable(gl.STENCIL_TEST);
  gl.stencilFunc(gl.ALWAYS, 77, 255);
  gl.stencilOp(gl.KEEP, gl.KEEP, gl.REPLACE);
  usePaint(gl)();
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  const main = 'void main() { color = vec4(texture(map, vec2(.5)).r) / 255.; }';
  buildProgram(gl, VERTEX_300, `${HEADER}uniform highp usampler2D map; out vec4 color; ${main}`);
  expectError(gl, 'INVALID_OPERATION', () => drawFullViewport(gl));
  gl.texParameteri(gl.TEXTURE_2D, DEPTH_STENCIL_TEXTURE_MODE_WEBGL, STENCIL_INDEX_WEBGL);
  drawFullViewport(gl);
  expect(readPixel(gl)).toEqual([77, 77, 77, 77]);
});

it.each([
  [openWebGL1, 51],
  [openWebGL2, 0],
])('a depth texture is grey in WebGL 1, and red in WebGL 2 (%#)', (open, green) => {
  const gl = open();
  const internalFormat = gl.getExtension('WEBGL_depth_texture') ? gl.DEPTH_COMPONENT : gl.DEPTH_COMPONENT16;
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  attachTexture(gl, gl.DEPTH_ATTACHMENT, internalFormat, gl.DEPTH_COMPONENT, gl.UNSIGNED_SHORT);
  gl.clearDepth(0.2);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  buildProgram(gl, VERTEX_100, 'uniform sampler2D map; void main() { gl_FragColor = texture2D(map, vec2(.5)); }');
  drawFullViewport(gl);
  expectNoError(gl);
  expect(readPixel(gl)).toEqual([51, green, green, 255]);
});

it.each(['', 'out highp float gl_ClipDistance[2];'])(
  'WEBGL_clip_cull_distance clips by samples, with %j',
  (declaration) => {
    const gl = openWebGL2({ height: 1, antialias: true });
    const { CLIP_DISTANCE1_WEBGL } = gl.getExtension('WEBGL_clip_cull_distance');
    const vertex = `#version 300 es\n#extension GL_ANGLE_clip_cull_distance : require\n${declaration} in vec4 position;
    void main() { gl_Position = position; gl_ClipDistance[0] = -1.; gl_ClipDistance[1] = position.x + .25; }`;
    buildProgram(gl, vertex, `${HEADER}out vec4 color; void main() { color = vec4(1); }`);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(CLIP_DISTANCE1_WEBGL);
    drawFullViewport(gl);
    expect(reds(gl)).toEqual([0, 128, 255, 255]);
    // What was clipped has left no depth.
    gl.disable(CLIP_DISTANCE1_WEBGL);
    drawFullViewport(gl, 0.5);
    expect(reds(gl)).toEqual([255, 255, 255, 255]);
  },
);
