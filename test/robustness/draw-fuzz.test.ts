import fc from 'fast-check';
import { SceneNode, createRenderer } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { describe, expect, it } from 'vitest';
import { openRasterizer } from '../support/render.js';
import { SHADERS, drawReference } from './reference.js';

const RUNS = Number(process.env.RASTRUM_FUZZ_RUNS ?? 300);
const CANARY = 0xa5;

/** Puts a line of known bytes after each block. Returns a count of those that have changed. */
function guardBlocks({ device: { heap } }) {
  const [allocate, free, shrink] = [heap.allocate, heap.free, heap.shrink].map((method) => method.bind(heap));
  const guards = new Map();
  const isWhole = (guard) =>
    guard === undefined || heap.u8.subarray(guard, guard + 64).every((byte) => byte === CANARY);
  let broken = 0;
  function retire(block) {
    if (!isWhole(guards.get(block))) broken++;
    guards.delete(block);
  }
  heap.allocate = (bytes, purpose) => {
    const size = Math.ceil(bytes / 16) * 16;
    const block = allocate(size + 64, purpose);
    heap.u8.fill(CANARY, block + size, block + size + 64);
    guards.set(block, block + size);
    return block;
  };
  heap.free = (block) => (retire(block), free(block));
  heap.shrink = (block, bytes) => (retire(block), shrink(block, bytes));
  return () => broken + [...guards.values()].filter((guard) => !isWhole(guard)).length;
}

const EXTREMES = [0, -0, 1, -1, 1e-45, -1e-40, 1e-30, 1e-8, 255, 16385, -32768, 2 ** 24, 2 ** 31, -1e20, 3.4e38];
const ordinary = fc.integer({ min: -1500, max: 1500 }).map((value) => value / 1000);
const finite = fc.oneof({ arbitrary: ordinary, weight: 6 }, { arbitrary: fc.constantFrom(...EXTREMES), weight: 1 });
const any = fc.oneof(
  { arbitrary: finite, weight: 25 },
  { arbitrary: fc.constantFrom(NaN, Infinity, -Infinity), weight: 1 },
);
const list = (each, length) => fc.array(each, { minLength: length, maxLength: length });
const pick = (...values) => fc.constantFrom(...values);

const meshes = fc.integer({ min: 1, max: 14 }).chain((count) =>
  fc.record({
    mode: pick('triangles', 'triangle-strip', 'triangle-fan', 'lines', 'line-strip', 'line-loop', 'points'),
    positions: list(any, count * 3),
    colors: list(any, count * 4),
    uvs: list(any, count * 2),
    normals: list(any, count * 3),
    joints: list(any, count * 4),
    weights: list(any, count * 4),
  }),
);
const textures = fc
  .record({
    width: pick(1, 2, 5, 16),
    height: pick(1, 3, 16),
    minFilter: pick('nearest', 'linear', 'nearest-mipmap-linear', 'linear-mipmap-nearest', 'linear-mipmap-linear'),
    magFilter: pick('nearest', 'linear'),
    wrapS: pick('repeat', 'clamp', 'mirror'),
    wrapT: pick('repeat', 'clamp', 'mirror'),
  })
  .map((sampler) => ({ ...sampler, data: new Uint8Array(sampler.width * sampler.height * 4).fill(200) }));
const edge = pick(0, 1, 0.5, -3.3, 63, 64, 65, 130, -9000, 20000, -(2 ** 24), 2 ** 24);
const side = pick(0, 1e-30, 0.4, 1, 7, 64, 131, 131, 40000, 2 ** 24);
const rectangle = fc.option(fc.tuple(edge, edge, side, side), { nil: undefined, freq: 2 });
const matrices = fc.oneof(
  fc.constant([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]),
  list(finite, 16),
  list(any, 16),
);
const states = fc.record({
  viewport: rectangle,
  scissor: rectangle,
  cull: pick('none', 'back', 'front'),
  blend: pick('none', 'alpha', 'additive'),
  depthCompare: pick('less', 'not-equal', 'always', 'greater'),
  depthWrite: fc.boolean(),
  clipDepth: pick('negative-one-to-one', 'zero-to-one'),
  interpolation: pick('perspective', 'linear'),
  lineWidth: pick(0.01, 1, 2.5, 17, 1024),
  pointSize: pick(0.01, 1, 2.5, 17, 1024),
  polygonOffset: fc.option(list(finite, 2), { nil: undefined }),
  instances: fc.option(fc.record({ matrices: list(any, 32) }), { nil: undefined, freq: 2 }),
});
const draws = fc.record({
  mesh: meshes,
  texture: textures,
  matrix: matrices,
  state: states,
  size: any,
  path: pick('plain', 'textured', 'lit', 'program', 'material'),
});

describe.each([1, 4])('draws of odd numbers, with %i samples', (samples) => {
  it(
    'never trap or write outside a block, and give the same bytes on any threads',
    { timeout: 60_000 + RUNS * 200 },
    async () => {
      const stages = [];
      for (const threads of [1, 3]) {
        const raster = await openRasterizer({ threads, samples });
        const countBroken = guardBlocks(raster);
        raster.resize(131, 67);
        const program = await compileProgram(raster, SHADERS);
        stages.push({
          raster,
          program,
          countBroken,
          renderer: createRenderer(raster),
          before: await drawReference(raster),
        });
      }

      async function draw(
        { raster, program, renderer },
        { mesh: geometry, texture: image, matrix, state, size, path },
      ) {
        if (path === 'material') {
          const map = { texture: image };
          const material = { colorMap: map, normalMap: map, doubleSided: true, alphaMode: 'mask' };
          const joints = [new SceneNode(), new SceneNode({ translation: [0.5, 0, 0] })];
          const scene = new SceneNode({ parts: [{ geometry, material }], skin: { joints } });
          const camera = {
            view: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
            projection: matrix.map((value) => (Number.isFinite(value) ? value : 0)),
          };
          const { color } = await renderer.render(scene, { camera, viewport: state.viewport });
          renderer.release();
          return color;
        }
        const [mesh, texture] = [raster.createMesh(geometry), raster.createTexture(image)];
        const shading = {
          plain: { matrix },
          textured: { matrix, texture },
          lit: { matrix, texture, light: { direction: [1, 2, 3] }, alphaCutoff: 0.3 },
          program: { program, uniforms: { matrix, size, map: texture } },
        }[path];
        raster.clear({ depth: 0.7 });
        raster.draw(mesh, { ...state, ...shading });
        mesh.dispose();
        texture.dispose();
        return (await raster.finish()).color;
      }

      let shown = 0;
      const survives = fc.asyncProperty(draws, async (each) => {
        const [one, three] = [await draw(stages[0], each), await draw(stages[1], each)];
        if (one.some(Boolean)) shown++;
        expect(Buffer.compare(one, three)).toBe(0);
        expect(stages[0].raster.readDepth().every((depth) => depth >= 0 && depth <= 1)).toBe(true);
      });
      await fc.assert(survives, { numRuns: RUNS });

      expect(shown).toBeGreaterThan(RUNS / 20);
      for (const { raster, countBroken, before } of stages) {
        expect(countBroken()).toBe(0);
        expect((await drawReference(raster)).equals(before)).toBe(true);
      }
      expect(stages[1].raster.threads).toBe(3);
    },
  );
});
