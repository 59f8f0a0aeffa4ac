// Small frames whose bytes are on record. Their inputs use exact arithmetic alone, so every engine has the same ones.
import {
  SceneNode,
  createRenderer,
  fitCamera,
  perspective,
  planeGeometry,
  sceneBounds,
  sphereGeometry,
  torusGeometry,
} from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { createCanvas } from 'rastrum/webgl';
import { FRAMES } from '../robustness/same-bytes/frames.js';
import { prepareWebGL } from '../robustness/same-bytes/webgl.js';
import { openRasterizer } from '../support/render.js';
import { VERTEX_300, buildProgram, drawFullViewport, expectNoError } from '../webgl/support.js';

const SIZE = { width: 128, height: 96 };

/** Coloured squares under grain. */
const texels = (count, side = 32) =>
  Uint8Array.from({ length: count * 4 }, (_, i) => {
    const [x, y, layer] = [(i >> 2) % side, Math.floor(i / 4 / side) % side, Math.floor(i / 4 / side / side)];
    return (((x >> 2) ^ (y >> 2) ^ ((i + layer) & 3)) & 3) * 70 + ((i * i * 13) % 41);
  });
const SQUARES = { width: 32, height: 32, data: texels(32 * 32) };

/** A floor that runs from magnified to squeezed, with coordinates outside 0 to 1. */
const FLOOR = {
  mode: 'triangle-strip',
  positions: [-3, -1, -1, 3, -1, -1, -3, 3, -12, 3, 3, -12],
  uvs: [-0.5, -0.5, 1.5, -0.5, -0.5, 14, 1.5, 14],
};
const LENS = perspective(1.2, 4 / 3, 0.5, 20);

const textured = (sampler) => async () => {
  const raster = await openRasterizer(SIZE);
  raster.draw(raster.createMesh(FLOOR), { matrix: LENS, texture: raster.createTexture({ ...SQUARES, ...sampler }) });
  return raster.finish();
};

const programmed = (declaration, lookUp, texture) => async () => {
  const raster = await openRasterizer(SIZE);
  const program = await compileProgram(raster, {
    vertex:
      'uniform mat4 m; in vec4 position; in vec2 uv; out vec2 at; void main() { at = uv; gl_Position = m * position; }',
    fragment: `uniform ${declaration} map; in vec2 at; out vec4 color; void main() { color = vec4(${lookUp}.rgb, 1); }`,
  });
  raster.draw(raster.createMesh(FLOOR), { program, uniforms: { m: LENS, map: raster.createTexture(texture) } });
  return raster.finish();
};

const TARGETS = { '2D': 'TEXTURE_2D', Cube: 'TEXTURE_CUBE_MAP', '3D': 'TEXTURE_3D', '2DArray': 'TEXTURE_2D_ARRAY' };
const floats = (count) => Float32Array.from(texels(count), (byte) => byte / 250);
const TRANSFERS = {
  RGBA8: ['RGBA', 'UNSIGNED_BYTE', texels],
  SRGB8_ALPHA8: ['RGBA', 'UNSIGNED_BYTE', texels],
  RGBA16F: ['RGBA', 'FLOAT', floats],
  R32F: ['RED', 'FLOAT', (count) => floats(count).filter((_, i) => i % 4 === 0)],
  DEPTH_COMPONENT32F: ['DEPTH_COMPONENT', 'FLOAT', (count) => floats(count).filter((_, i) => i % 4 === 0)],
  RGBA8UI: ['RGBA_INTEGER', 'UNSIGNED_BYTE', texels],
  RGBA8I: ['RGBA_INTEGER', 'BYTE', (count) => new Int8Array(texels(count).buffer)],
};

function upload(gl, target, format) {
  const [layout, type, make] = TRANSFERS[format];
  const [transfer, isLayered] = [[gl[layout], gl[type]], /3D|ARRAY/.test(target)];
  if (isLayered) return gl.texImage3D(gl[target], 0, gl[format], 32, 32, 4, 0, ...transfer, make(32 * 32 * 4));
  const faces =
    target === 'TEXTURE_2D' ? [gl.TEXTURE_2D] : [0, 1, 2, 3, 4, 5].map((i) => gl.TEXTURE_CUBE_MAP_POSITIVE_X + i);
  for (const face of faces) gl.texImage2D(face, 0, gl[format], 32, 32, 0, ...transfer, make(32 * 32));
}

/** `lookUp` has `at`, which runs as on the floor, and `ray`, which turns through a cube's faces. */
function sampled(sampler, format, lookUp, parameters = {}) {
  return () => {
    const canvas = createCanvas(SIZE.width, SIZE.height, { threads: 1 });
    const gl = canvas.getContext('webgl2', { alpha: false, antialias: false })!;
    for (const name of ['EXT_color_buffer_float', 'OES_texture_float_linear']) gl.getExtension(name);
    const anisotropic = gl.getExtension('EXT_texture_filter_anisotropic')!;
    const target = TARGETS[sampler.replace(/^.?sampler|Shadow$/g, '')];
    gl.bindTexture(gl[target], gl.createTexture());
    upload(gl, target, format);
    const isInteger = format.endsWith('I');
    if (sampler.endsWith('Shadow')) gl.texParameteri(gl[target], gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    else if (!isInteger) gl.generateMipmap(gl[target]);
    const minFilter = isInteger ? 'NEAREST' : sampler.endsWith('Shadow') ? 'LINEAR' : 'LINEAR_MIPMAP_LINEAR';
    const all = { MIN_FILTER: minFilter, MAG_FILTER: isInteger ? 'NEAREST' : 'LINEAR', ...parameters };
    for (const [name, value] of Object.entries(all))
      gl.texParameteri(gl[target], gl[`TEXTURE_${name}`] ?? anisotropic[`TEXTURE_${name}`], gl[value] ?? value);
    const fragment = `#version 300 es
      precision highp float; uniform highp ${sampler} map; in vec2 uv; out vec4 color;
      void main() {
        vec2 at = vec2(uv.x - 0.5, 3.0 * uv.y) / (1.2 - uv.y);
        vec3 ray = vec3(uv * 8.0 - 4.0, 1.5 - 9.0 * uv.x * uv.y);
        color = vec4(${lookUp});
      }`;
    buildProgram(gl, VERTEX_300, fragment);
    drawFullViewport(gl);
    expectNoError(gl);
    return canvas.readFrame();
  };
}

function ofMaterial(material, options = {}) {
  return async () => {
    const shape = (geometry, own, translation) => new SceneNode({ parts: [{ geometry, material: own }], translation });
    const scene = new SceneNode().add(
      shape(sphereGeometry(), material, [-0.5, 0, 0]),
      shape(torusGeometry(), material, [0.6, 0, 0]).rotate(0.9, [1, 0, 1]),
      new SceneNode({ light: { type: 'point', intensity: 6 }, translation: [-1, 2, 2] }),
    );
    const { projection, view } = fitCamera(sceneBounds(scene), {
      aspect: 4 / 3,
      view: 'front',
      projection: 'perspective',
    });
    if (material.transmission) scene.add(shape(planeGeometry({ size: 3 }), { colorMap: MAP }, [0, 0, -0.6]));
    const raster = await openRasterizer({ ...SIZE, samples: 4 });
    return createRenderer(raster).render(scene, { projection, view }, options);
  };
}

const MAP = { texture: SQUARES };
const RED = { color: [0.8, 0.15, 0.1, 1], roughness: 0.35 };
const SKY = { width: 32, height: 16, data: Array.from({ length: 32 * 16 * 3 }, (_, i) => ((i * i) % 23) / 16) };
const MIPMAPS = { minFilter: 'linear-mipmap-linear' };

export const GOLDEN_FRAMES = {
  'raster: nearest': textured({ minFilter: 'nearest', magFilter: 'nearest' }),
  'raster: bilinear, mirrored and clamped': textured({ wrapS: 'mirror', wrapT: 'clamp' }),
  'raster: trilinear': textured(MIPMAPS),
  'raster: trilinear sRGB': textured({ ...MIPMAPS, srgb: true }),
  'raster: anisotropic': textured({ ...MIPMAPS, anisotropy: 16 }),
  'raster: a cube in a program': programmed('samplerCube', 'texture(map, vec3(at - 0.5, 0.6))', {
    ...SQUARES,
    ...MIPMAPS,
    type: 'cube',
    data: texels(32 * 32 * 6),
  }),

  'webgl: sampler2D': sampled('sampler2D', 'RGBA8', 'texture(map, at)'),
  'webgl: sampler2D, nearest mipmaps and an offset': sampled('sampler2D', 'RGBA8', 'textureOffset(map, at, ivec2(3))', {
    MIN_FILTER: 'NEAREST_MIPMAP_NEAREST',
    WRAP_S: 'MIRRORED_REPEAT',
  }),
  'webgl: sampler2D, anisotropic sRGB': sampled('sampler2D', 'SRGB8_ALPHA8', 'texture(map, at)', {
    MAX_ANISOTROPY_EXT: 16,
  }),
  'webgl: sampler2D, half floats': sampled('sampler2D', 'RGBA16F', 'texture(map, at)'),
  'webgl: sampler2D, one float': sampled('sampler2D', 'R32F', 'textureLod(map, at, 3.0 * uv.x)'),
  'webgl: samplerCube': sampled('samplerCube', 'RGBA8', 'texture(map, ray)'),
  'webgl: samplerCube, half floats': sampled('samplerCube', 'RGBA16F', 'texture(map, ray)'),
  'webgl: sampler3D': sampled('sampler3D', 'RGBA8', 'texture(map, vec3(at, uv.x))'),
  'webgl: sampler2DArray': sampled('sampler2DArray', 'RGBA8', 'texture(map, vec3(at, 4.0 * uv.x))'),
  'webgl: sampler2DShadow': sampled('sampler2DShadow', 'DEPTH_COMPONENT32F', 'texture(map, vec3(uv, uv.x))'),
  'webgl: samplerCubeShadow': sampled('samplerCubeShadow', 'DEPTH_COMPONENT32F', 'texture(map, vec4(ray, uv.x))'),
  'webgl: sampler2DArrayShadow': sampled(
    'sampler2DArrayShadow',
    'DEPTH_COMPONENT32F',
    'texture(map, vec4(uv, 4.0 * uv.y, uv.x))',
  ),
  'webgl: usampler2D': sampled('usampler2D', 'RGBA8UI', 'vec4(texelFetch(map, ivec2(uv * 34.0), 0)) / 255.0'),
  'webgl: isampler3D': sampled('isampler3D', 'RGBA8I', 'vec4(texture(map, vec3(at, uv.x))) / 255.0 + 0.5'),
  'webgl: shadows, targets and blending': () => {
    const canvas = createCanvas(SIZE.width, SIZE.height, { threads: 1 });
    prepareWebGL(canvas.getContext('webgl2'))();
    return canvas.readFrame();
  },

  'material: plain': ofMaterial(RED),
  'material: metal under a panorama': ofMaterial({ ...RED, metallic: 1 }, { environmentMap: SKY }),
  'material: Lambert': ofMaterial({ colorMap: MAP, shading: 'lambert' }),
  'material: unlit': ofMaterial({ colorMap: MAP, shading: 'unlit' }),
  'material: clearcoat': ofMaterial({ ...RED, roughness: 0.8, clearcoat: 1 }),
  'material: sheen': ofMaterial({ color: [0.1, 0, 0.3, 1], sheenColor: [1, 0.5, 0.8], sheenRoughness: 0.5 }),
  'material: anisotropy': ofMaterial({ metallic: 1, roughness: 0.3, anisotropy: 0.8 }),
  'material: iridescence': ofMaterial({ metallic: 1, roughness: 0.2, iridescence: 1 }),
  'material: glass': ofMaterial({ roughness: 0.1, transmission: 1, thickness: 0.5 }),

  ...Object.fromEntries(
    FRAMES.map(({ name, samples, prepare }) => [
      `mixed: ${name}`,
      async () => (await prepare(await openRasterizer({ ...SIZE, samples })))(),
    ]),
  ),
};
