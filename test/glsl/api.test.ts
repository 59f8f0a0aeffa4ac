import { SceneNode, createRenderer, lookAt, perspective, planeGeometry } from 'rastrum';
import { ShaderError, compileProgram } from 'rastrum/glsl';
import { describe, expect, it } from 'vitest';
import { Picture } from '../support/picture.js';
import { finish, openRasterizer } from '../support/render.js';

const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0], uvs: [0, 0, 2, 0, 0, 2] };
const PASS_UV = 'in vec4 position; in vec2 uv; out vec2 at; void main() { gl_Position = position; at = uv; }';
const showing = (expression, declarations = '') =>
  `in vec2 at; out vec4 result; ${declarations} void main() { result = ${expression}; }`;

async function drawOn(raster, { vertex = PASS_UV, fragment, mesh = SCREEN, ...options }) {
  const program = await compileProgram(raster, { vertex, fragment });
  raster.clear();
  raster.draw(raster.createMesh(mesh), { program, ...options });
  return finish(raster);
}
const draw = async (options) => drawOn(await openRasterizer(), options);
const colorOf = async (options) => (await draw(options)).at(8, 8);

describe('inputs', () => {
  const passing = (declaration, value) => ({
    vertex: `in vec4 vPosition; ${declaration}; flat out vec4 shown; void main() { gl_Position = vPosition; shown = ${value}; }`,
    fragment: 'flat in vec4 shown; out vec4 fColor; void main() { fColor = shown; }',
  });
  const withAttribute = (name, size, data) => ({ ...SCREEN, attributes: { [name]: { size, data } } });

  it('lets a textbook shader run as printed', async () => {
    const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const pixel = await colorOf({
      vertex: `in vec4 vPosition; uniform mat4 projectionMatrix, modelViewMatrix;
        void main() { gl_Position = projectionMatrix * modelViewMatrix * vPosition; }`,
      fragment: 'out vec4 fColor; void main() { fColor = vec4(1.0f, 0.0f, 0.0f, 1.0f); }',
      uniforms: { projectionMatrix: identity, modelViewMatrix: identity },
    });
    expect(pixel).toEqual([255, 0, 0, 255]);
  });

  it.each([
    [1, [51, 0, 0, 255]],
    [2, [51, 102, 0, 255]],
    [3, [51, 102, 153, 255]],
    [4, [51, 102, 153, 204]],
  ])('fills out a named attribute of %i components', async (size, expected) => {
    const data = [0, 1, 2].flatMap(() => [0.2, 0.4, 0.6, 0.8].slice(0, size));
    expect(await colorOf({ ...passing('in vec4 extra', 'extra'), mesh: withAttribute('extra', size, data) })).toEqual(
      expected,
    );
  });

  it.each([
    ['in vec4 extra', 'extra', [0, 0, 0, 255]],
    ['in vec4 vColor', 'vColor', [255, 255, 255, 255]],
    ['layout(location = 1) in vec4 extra', 'extra', [255, 255, 255, 255]],
    ['layout(location = 3) in vec4 extra', 'extra', [0, 0, 0, 255]],
    ['in ivec4 extra', 'vec4(extra)', [0, 0, 0, 255]],
  ])('gives "%s" its default when the mesh lacks it', async (declaration, value, expected) => {
    expect(await colorOf(passing(declaration, value))).toEqual(expected);
  });

  it('keeps all bits of an integer attribute, and converts others', async () => {
    const big = withAttribute('id', 1, new Uint32Array(3).fill(0xfffffff1));
    expect((await colorOf({ ...passing('in uint id', 'vec4(id == 0xfffffff1u)'), mesh: big }))[0]).toBe(255);
    expect(
      (await colorOf({ ...passing('in int id', 'vec4(id == -7)'), mesh: withAttribute('id', 1, [-7, -7, -7]) }))[0],
    ).toBe(255);
    expect(
      (
        await colorOf({
          ...passing('in float id', 'vec4(id / 255.0)'),
          mesh: withAttribute('id', 1, Int32Array.of(9, 9, 9)),
        })
      )[0],
    ).toBe(9);
  });

  it('refuses an attribute of the wrong size or length', async () => {
    const raster = await openRasterizer();
    expect(() => raster.createMesh(withAttribute('extra', 5, []))).toThrow(/attributes\.extra\.size/);
    expect(() => raster.createMesh(withAttribute('extra', 2, [1, 2]))).toThrow(/attributes\.extra must have 2 values/);
  });

  it('numbers instances, and hands over their matrices and colours', async () => {
    const fragment = 'in vec4 shown; out vec4 result; void main() { result = shown; }';
    const mesh = { mode: 'points', positions: [-15 / 16, -15 / 16, 0] };
    const counted = await draw({
      vertex: `in vec4 position; out vec4 shown;
        void main() { gl_Position = position + vec4(float(gl_InstanceID) / 8.0, 0, 0, 0); shown = vec4(gl_InstanceID + 1) / 255.0; }`,
      fragment,
      mesh,
      instances: 3,
    });
    expect(counted.row(0).slice(0, 4)).toEqual([1, 2, 3, 0]);
    const placed = await draw({
      vertex: `in mat4 instanceMatrix; in vec4 instanceColor, position; out vec4 shown;
        void main() { gl_Position = instanceMatrix * position; shown = instanceColor; }`,
      fragment,
      mesh,
      instances: { matrices: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0.5, 0, 1], colors: [0, 1, 0, 1] },
    });
    expect(placed.drawn()).toEqual([[8, 4]]);
    expect(placed.at(8, 4)).toEqual([0, 255, 0, 255]);
  });
});

describe('uniforms', () => {
  const LIGHTS = 'struct Light { vec2 color; bool on; }; uniform Light lights[2];';
  const BLOCKS = 'uniform Look { float red; }; uniform More { float green[2]; } more;';

  it.each([
    [{ lights: [{}, { color: [0.2, 0.4], on: true }] }],
    [{ 'lights[1].color': [0.2, 0.4], 'lights[1].on': 1 }],
  ])('take structs as %j', async (uniforms) => {
    const fragment = showing('vec4(lights[1].color, lights[1].on, lights[0].on)', LIGHTS);
    expect(await colorOf({ fragment, uniforms })).toEqual([51, 102, 255, 0]);
  });

  it.each([
    [{ red: 0.2, more: { green: [0, 0.4] } }],
    [{ Look: { red: 0.2 }, More: { green: Float32Array.of(0, 0.4) } }],
    [{ 'Look.red': 0.2, 'More.green[1]': 0.4 }],
  ])('take blocks as %j', async (uniforms) => {
    expect(await colorOf({ fragment: showing('vec4(red, more.green[1], 0, 1)', BLOCKS), uniforms })).toEqual([
      51, 102, 0, 255,
    ]);
  });

  it.each([
    [{ a: [0.2, 0.4] }, [51, 102, 0, 0]],
    [{ a: [[0.2, 0.4]] }, [51, 102, 0, 0]],
    [{ 'a[0]': [0.2, 0.4, 0.6, 0.8] }, [51, 102, 153, 204]],
    [{ 'a[1]': Float32Array.of(0.6, 0.8, 1, 1) }, [0, 0, 153, 204]],
    [{ a: [0.2, 0.4], 'a[1]': [0.6, 0.8] }, [51, 102, 153, 204]],
  ])('take part of an array as %j', async (uniforms, color) => {
    expect(await colorOf({ fragment: showing('vec4(a[0], a[1])', 'uniform vec2 a[3];'), uniforms })).toEqual(color);
  });

  it('are read when the draw is made', async () => {
    const raster = await openRasterizer();
    const program = await compileProgram(raster, {
      vertex: PASS_UV,
      fragment: showing('valueOf', 'uniform vec4 valueOf;'),
    });
    const [mesh, valueOf] = [raster.createMesh(SCREEN), [1, 0, 0, 1]];
    raster.draw(mesh, { program, uniforms: { valueOf }, scissor: [0, 0, 8, 16] });
    valueOf[1] = 1;
    raster.draw(mesh, { program, uniforms: { valueOf }, scissor: [8, 0, 4, 16] });
    raster.draw(mesh, { program, uniforms: {} });
    program.dispose();
    const picture = await finish(raster);
    expect([0, 9, 15].map((x) => picture.at(x, 0))).toEqual([
      [255, 0, 0, 255],
      [255, 255, 0, 255],
      [0, 0, 0, 0],
    ]);
    expect(() => raster.draw(mesh, { program })).toThrow(/program has been disposed/);
  });

  it.each([
    ['vec3 u', [1, 2], /uniforms\.u is a vec3 and needs 3 values/],
    ['vec2 u[2]', [1, 2, 3], /uniforms\.u is a vec2\[2\] and needs up to 4 values, 2 for each element/],
    ['float u[2]', [1, 2, 3], /needs up to 2 values, not an array of 3/],
    ['mat4 u', 1, /uniforms\.u is a mat4 and needs 16 values/],
    ['int u', 0.5, /uniforms\.u holds int values, and 0\.5/],
    ['uint u', -1, /uniforms\.u holds uint values/],
    ['float u', '1', /uniforms\.u holds float values/],
    ['vec2 u[2]', [[1, 2], [3]], /uniforms\.u\[1\] is a vec2/],
    ['sampler2D u', 0, /uniforms\.u must be made by this rasterizer/],
  ])('refuse a wrong value for "%s"', (declaration, u, message) =>
    expect(draw({ fragment: showing('vec4(1)', `uniform ${declaration};`), uniforms: { u } })).rejects.toThrow(message),
  );

  it('need a texture for a sampler that is used', () =>
    expect(draw({ fragment: showing('texture(map, at)', 'uniform sampler2D map;') })).rejects.toThrow(
      /uniforms\.map .* needs a texture/,
    ));
});

describe('textures', () => {
  it('take a finished frame, the right way up', async () => {
    const raster = await openRasterizer();
    const first = await drawOn(raster, { fragment: showing('vec4(at, 0.2, 1)') });
    const map = raster.captureTexture();
    const second = await drawOn(raster, {
      fragment: showing('texture(map, at)', 'uniform sampler2D map;'),
      uniforms: { map },
    });
    expect(second.color).toEqual(first.color);
  });

  it("take a frame's depth, with all its bits", async () => {
    const raster = await openRasterizer();
    const first = await drawOn(raster, {
      fragment: showing('vec4(1)'),
      mesh: { positions: [-1, -1, -0.9, 3, -1, 0.3, -1, 3, 0.8] },
    });
    const map = raster.captureTexture({ source: 'depth' });
    for (const lookUp of ['texture(map, at)', 'texelFetch(map, ivec2(gl_FragCoord.xy), 0)']) {
      const fragment = `in vec2 at; uniform sampler2D map; void main() { gl_FragDepth = ${lookUp}.r; }`;
      expect((await drawOn(raster, { fragment, uniforms: { map } })).depth).toEqual(first.depth);
    }
  });

  describe('that are cubes', () => {
    // Red tells the face, green the column and blue the row.
    const data = Array.from({ length: 6 * 4 }, (_, i) => [40 * (i >> 2), 200 * (i & 1), 100 * (i & 2), 255]).flat();
    async function look(direction, sampler, level = 0) {
      const raster = await openRasterizer();
      const sky = raster.createTexture({ type: 'cube', width: 2, height: 2, data, ...sampler });
      const fragment = showing(
        'textureLod(sky, direction, level)',
        'uniform samplerCube sky; uniform vec3 direction; uniform float level;',
      );
      return (await drawOn(raster, { fragment, uniforms: { sky, direction, level } })).at(0, 0).slice(0, 3);
    }

    // The specification's table of faces, for the second column and the first row of each.
    it.each([
      [0, [2, 1, -1]],
      [1, [-2, 1, 1]],
      [2, [1, 2, -1]],
      [3, [1, -2, 1]],
      [4, [1, 1, 2]],
      [5, [-1, 1, -2]],
    ])('show face %i', async (face, direction) => {
      expect(await look(direction, { magFilter: 'nearest' })).toEqual([40 * face, 200, 0]);
    });

    it('filter across seams', async () => {
      // Half the first column of +x, and half the second of +z.
      expect(await look([1, 0.5, 1], {})).toEqual([80, 100, 0]);
      expect(await look([0.5, 1, -1], {})).toEqual([140, 100, 0]);
    });

    it('have mipmaps', async () => {
      expect(await look([0, -1, 0], { minFilter: 'nearest-mipmap-nearest' }, 1)).toEqual([120, 100, 100]);
    });

    it('are refused where a flat texture is wanted', async () => {
      const raster = await openRasterizer();
      const texture = raster.createTexture({ type: 'cube', width: 2, height: 2, data });
      expect(() => raster.draw(raster.createMesh(SCREEN), { texture })).toThrow(/texture is a cube texture/);
      const flat = drawOn(raster, {
        fragment: showing('texture(map, at)', 'uniform sampler2D map;'),
        uniforms: { map: texture },
      });
      await expect(flat).rejects.toThrow(/uniforms\.map is a sampler2D/);
    });
  });
});

describe('a shader material', () => {
  it.each([[[1, 2, 1]], [[-1, 2, 1]]])('gets the matrices of a node scaled by %j', async (scale) => {
    const raster = await openRasterizer({ width: 32, height: 32 });
    const program = await compileProgram(raster, {
      vertex: `in vec4 position; in vec3 normal; out vec3 shown; uniform mat3 normalMatrix; uniform vec3 cameraPosition;
        uniform mat4 modelMatrix, viewMatrix, modelViewMatrix, projectionMatrix, modelViewProjectionMatrix;
        void main() {
          gl_Position = projectionMatrix * viewMatrix * modelMatrix * position;
          float off = distance(gl_Position, projectionMatrix * modelViewMatrix * position) + distance(gl_Position, modelViewProjectionMatrix * position);
          shown = normalize(normalMatrix * normal) + off + distance(cameraPosition, vec3(1, 1, 4));
        }`,
      fragment:
        'in vec3 shown; out vec4 result; uniform float half_; void main() { result = vec4(shown * half_ + half_, 1); }',
    });
    const part = { geometry: planeGeometry(), material: { program, uniforms: { half_: 0.5 } } };
    const scene = new SceneNode({ scale, children: [new SceneNode({ parts: [part] }).rotate(0.4, [1, 1, 0])] });
    const camera = { view: lookAt([1, 1, 4], [0, 0, 0], [0, 1, 0]), projection: perspective(0.7, 1, 1, 9) };
    const renderer = createRenderer(raster);
    const picture = async (options) => new Picture(32, 32, (await renderer.render(scene, camera, options)).color, []);
    const [custom, builtIn] = [await picture({}), await picture({ shading: 'normals' })];
    expect(custom.drawn().length).toBeGreaterThan(100);
    expect(custom.drawn()).toEqual(builtIn.drawn());
    expect(custom.colors()).toEqual(builtIn.colors());
  });
});

describe('faults', () => {
  it('are reported with stage, line, column and source', async () => {
    const fragment = 'out vec4 result;\nvoid main() {\n  result = missing;\n}';
    const error = await compileProgram(await openRasterizer(), { vertex: PASS_UV, fragment }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ShaderError);
    expect(error).toMatchObject({ stage: 'fragment', line: 3, column: 12, sourceLine: '  result = missing;' });
    expect(error.message).toMatch(/fragment shader, line 3, column 12: .*missing/);
  });

  it.each([
    ['vertex', { vertex: PASS_UV.replace('at = uv;', 'while (uv.x < 9.0) at += uv;'), fragment: showing('at.xyxy') }],
    ['fragment', { fragment: 'in vec2 at; out vec4 result; void main() { while (at.x < 9.0) result += at.xyxy; }' }],
  ])('end the frame when a %s loop is endless, and no later one', async (_, shaders) => {
    const raster = await openRasterizer({ width: 300, height: 300, threads: 3 });
    await expect(drawOn(raster, shaders)).rejects.toThrow(/used up its loop budget/);
    expect((await drawOn(raster, { fragment: showing('vec4(1)') })).colors()).toEqual([[255, 255, 255, 255]]);
  });

  it('include options of the built-in shading', () =>
    expect(draw({ fragment: showing('vec4(1)'), color: [1, 0, 0, 1] })).rejects.toThrow(
      /color belongs to the built-in shading/,
    ));
});
