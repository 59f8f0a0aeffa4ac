import { SceneNode, boxGeometry, fitCamera, lookAt, perspective, planeGeometry } from 'rastrum';
import { sceneBounds, sphereGeometry, type Material, type RenderOptions } from 'rastrum';
import { describe, expect, it, vi } from 'vitest';
import { block } from '../support/picture.js';
import { BLUE, FRONT, GREEN, NOTHING, RED, group, openStage, square, translation, unlit } from './stage.js';

const texel = (bytes: number[]) => ({ width: 1, height: 1, data: Uint8Array.from(bytes) });
const near = (bytes: number[]) => bytes.map((byte): unknown => expect.closeTo(byte, -0.6));
const LIGHTS_ONLY: RenderOptions = { environment: 0, toneMapping: false };
const MATTE: Material = { shading: 'lambert' };

describe('render', () => {
  it('places parts by their ancestors, and skips hidden and unseen ones', async () => {
    const { draw } = await openStage();
    const scene = group(
      new SceneNode({ translation: [0.5, 0, 0], children: [square(unlit(RED), { translation: [0, 0.5, 0] })] }),
      new SceneNode({ visible: false, children: [square(unlit(GREEN))] }),
      ...[
        [3, 0, 0],
        [0, -3, 0],
        [0, 0, 4.5],
        [0, 0, -5],
      ].map((translation) => square({}, { translation })),
    );
    const picture = await draw(scene, FRONT);
    expect(picture.drawn()).toEqual(block(16, 16, 16, 16));
    expect(picture.stats.submitted).toBe(2);
  });

  it('lights a scene that has no lights', async () => {
    const { draw } = await openStage();
    const picture = await draw(new SceneNode({ parts: [{ geometry: sphereGeometry({ radius: 1 }) }] }), FRONT);
    expect(picture.at(16, 16)[0]).toBeGreaterThan(110);
    expect(picture.levels().length).toBeGreaterThan(20);
  });

  it('keeps front faces under mirroring, and shows back faces only if double-sided', async () => {
    const { draw } = await openStage();
    expect((await draw(square(unlit(RED), { scale: [-1, 1, 1] }), FRONT)).at(16, 16)).toEqual(RED);
    expect((await draw(square(unlit(RED), { scale: [1, 1, -1] }), FRONT)).at(16, 16)).toEqual(NOTHING);
    const both = { ...unlit(RED), doubleSided: true };
    expect((await draw(square(both, { scale: [1, 1, -1] }), FRONT)).at(16, 16)).toEqual(RED);
  });

  it('keeps normals at right angles to a face under uneven scale', async () => {
    const { draw } = await openStage();
    const stretched = new SceneNode({ scale: [3, 1, 1], children: [square({}).rotate(Math.PI / 4, [0, 1, 0])] });
    const turned = square({}).rotate(Math.atan(1 / 3), [0, 1, 0]);
    const expected = (await draw(turned, FRONT, { shading: 'normals' })).at(16, 16);
    expect((await draw(stretched, FRONT, { shading: 'normals' })).at(16, 16)).toEqual(near(expected));
  });

  it('aims lights by their nodes', async () => {
    const { draw } = await openStage();
    const lamp = new SceneNode({
      translation: [0, 0, 2],
      light: { type: 'directional', intensity: Math.PI, color: [1, 0, 0] },
    });
    const scene = group(square(MATTE), lamp);
    const center = async () => (await draw(scene, FRONT, LIGHTS_ONLY)).at(16, 16);
    expect(await center()).toEqual(near(RED));
    // Half of the light, in sRGB.
    lamp.rotate(Math.PI / 3, [0, 1, 0]);
    expect(await center()).toEqual(near([188, 0, 0, 255]));
    lamp.light = { type: 'point', intensity: 2 * Math.PI };
    expect(await center()).toEqual(near([188, 188, 188, 255]));
    lamp.light = { type: 'spot', intensity: 2 * Math.PI, innerConeAngle: 0.5 };
    expect(await center()).toEqual([0, 0, 0, 255]);
    lamp.lookAt([0, 0, 0]);
    expect(await center()).toEqual(near([188, 188, 188, 255]));
    lamp.visible = false;
    expect(await center()).toEqual([0, 0, 0, 255]);
  });

  it('gives straight alpha', async () => {
    const { draw } = await openStage();
    expect((await draw(square(unlit([255, 0, 0, 128])), FRONT)).at(16, 16)).toEqual(near([255, 0, 0, 128]));
    expect((await draw(group(), FRONT, { background: [0, 1, 0, 0.5] })).colors()).toEqual([near([0, 255, 0, 128])]);
  });

  it('blends parts and instances from back to front, whatever their order', async () => {
    const { draw } = await openStage();
    const wall = square(unlit(GREEN), { translation: [0, 0, -2] });
    const front = square(unlit([255, 0, 0, 128]), { translation: [0, 0, 1] });
    const back = square(unlit([0, 0, 255, 128]));
    const instances = {
      matrices: [...translation(0, 0, 1), ...translation(0, 0, 0)],
      colors: [1, 0, 0, 1, 0, 0, 1, 1],
    };
    const both = square(unlit([255, 255, 255, 128]), { instances });
    for (const nodes of [
      [front, back, wall],
      [wall, back, front],
      [both, wall],
    ])
      expect((await draw(group(...nodes), FRONT)).at(16, 16)).toEqual(near([128, 63, 64, 255]));
  });

  it('draws a million instances in one call', async () => {
    const { draw } = await openStage(1000);
    const [matrices, colors] = [new Float32Array(16e6), new Float32Array(4e6)];
    for (let i = 0; i < 1e6; i++) {
      matrices.set(translation((i % 1000) - 499.5, Math.floor(i / 1000) - 499.5, 0), i * 16);
      colors.set([i % 2, 0, 1 - (i % 2), 1], i * 4);
    }
    const scene = square({ shading: 'unlit' }, { scale: [0.002, 0.002, 1], instances: { matrices, colors } });
    const picture = await draw(scene, FRONT);
    expect(picture.stats.submitted).toBe(2e6);
    expect(picture.colors()).toEqual([BLUE, RED]);
    expect([picture.at(0, 0), picture.at(999, 999)]).toEqual([BLUE, RED]);
  });

  it('draws a small part a million units away as it does at the origin', async () => {
    const { draw } = await openStage(64);
    async function drawAt(offset: number, step: number) {
      const part = new SceneNode({
        translation: [step * 1e-3, 0, 0],
        parts: [{ geometry: boxGeometry({ size: 0.01 }) }],
      });
      const scene = new SceneNode({ translation: [offset, offset, -offset], children: [part.rotate(0.5, [1, 2, 3])] });
      const view = lookAt([offset + 0.01, offset + 0.01, 0.03 - offset], scene.translation, [0, 1, 0]);
      return (await draw(scene, { view, projection: perspective(0.8, 1, 0.01, 1) })).drawn();
    }
    for (let step = 0; step < 5; step++) {
      const expected = await drawAt(0, step);
      expect(expected.length).toBeGreaterThan(400);
      expect(await drawAt(1e6, step)).toEqual(expected);
    }
  });

  it.each(['solid', 'hidden-line', 'solid-with-edges'] as const)(
    'draws %s under every depth convention',
    async (style) => {
      const boxes = [RED, GREEN].map(
        (color, i) =>
          new SceneNode({ translation: [0, 0, 2 * i], parts: [{ geometry: boxGeometry(), material: unlit(color) }] }),
      );
      const scene = group(...boxes);
      const [usual, zeroToOne, reversed] = await Promise.all(
        ([undefined, 'zero-to-one', 'reversed'] as const).map(async (depth) =>
          (await openStage(64)).draw(scene, fitCamera(sceneBounds(scene), { direction: [0.3, 0.2, 1], depth }), {
            style,
          }),
        ),
      );
      expect(usual.drawn().length).toBeGreaterThan(200);
      expect(zeroToOne.color).toEqual(usual.color);
      expect(reversed.color).toEqual(usual.color);
      expect([usual.depthAt(0, 0), reversed.depthAt(0, 0)]).toEqual([1, 0]);
    },
  );

  it('shades depth from white to black over what is in view', async () => {
    const { draw } = await openStage();
    const scene = group(square({}, { translation: [-0.5, 0, 1] }), square({}, { translation: [0.5, 0, -1] }));
    const picture = await draw(scene, FRONT, { shading: 'depth' });
    expect([picture.at(8, 16), picture.at(24, 16)]).toEqual([near([255, 255, 255, 255]), near([0, 0, 0, 255])]);
  });
});

describe('uploads', () => {
  it('copies shared data once, and only the textures that the shading reads', async () => {
    const { raster, draw } = await openStage();
    const [meshes, textures] = [vi.spyOn(raster, 'createMesh'), vi.spyOn(raster, 'createTexture')];
    const part = {
      geometry: planeGeometry(),
      material: { colorMap: { texture: texel(RED) }, normalMap: { texture: texel(BLUE) } },
    };
    const scene = group(new SceneNode({ parts: [part] }), new SceneNode({ parts: [part] }));
    await draw(scene, FRONT, { shading: 'depth' });
    expect(textures).not.toHaveBeenCalled();
    expect((await draw(scene, FRONT, { shading: 'unlit' })).at(16, 16)).toEqual(RED);
    expect(textures).toHaveBeenCalledTimes(1);
    await draw(scene, FRONT);
    expect(textures.mock.calls.map(([{ srgb }]) => srgb)).toEqual([true, false]);
    expect(meshes).toHaveBeenCalledTimes(1);
  });

  it('sees changed data after invalidate', async () => {
    const { renderer, draw } = await openStage();
    const texture = texel(RED);
    const scene = square({ shading: 'unlit', colorMap: { texture } });
    await draw(scene, FRONT);
    const [{ geometry }] = scene.parts;
    texture.data.set(GREEN);
    geometry.positions = planeGeometry({ size: 2 }).positions;
    expect((await draw(scene, FRONT)).colors()).toEqual([NOTHING, RED]);
    renderer.invalidate(texture);
    renderer.invalidate(geometry);
    expect((await draw(scene, FRONT)).colors()).toEqual([GREEN]);
  });

  it('uses released memory again', async () => {
    const { raster, renderer } = await openStage();
    const sizes = [];
    for (let i = 0; i < 24; i++) {
      const scene = group(
        square({ colorMap: { texture: { width: 1024, height: 1024, data: new Uint8Array(4 << 20) } } }),
      );
      const frame = renderer.render(scene, FRONT);
      renderer.release(i % 2 ? scene : undefined);
      await frame;
      sizes.push(raster.memoryBytes);
    }
    expect(sizes[23]).toBe(sizes[2]);
  });
});

describe('render, given bad input', () => {
  const broken = (fields: object) => Object.assign(square({}, { name: 'wheel' }), fields);

  it.each([
    [broken({ translation: [0, NaN, 0] }), {}, /node 'wheel': translation\[1\]/],
    [broken({ scale: 2 }), {}, /node 'wheel': scale must be an array/],
    [broken({ rotation: [0, 0, 0, 0] }), {}, /node 'wheel': rotation/],
    [broken({ instances: { matrices: [1, 2, 3] } }), {}, /node 'wheel': instances.matrices/],
    [broken({ parts: [planeGeometry()] }), {}, /node 'wheel': each part/],
    [broken({ light: { type: 'neon' } }), {}, /light.type/],
    [broken({ parts: [{ geometry: { positions: [0, 0, 0], indices: [0, 0, 5] } }] }), { style: 'wireframe' }, /ind/],
    [square({ color: [1, 0, 0] }), {}, /color/],
    [group(), { style: 'dotted' }, /style must be one of/],
    [group(), { shading: 'phong' }, /shading must be one of/],
    [group(), { exposure: -1 }, /exposure/],
    [group(), { background: '#fff' }, /background/],
  ])('names the cause, and stays usable (%#)', async (node, options, message) => {
    const { raster, draw } = await openStage();
    const good = square(unlit(RED), { translation: [0, 0, 1] });
    await expect(draw(group(good, node), FRONT, options as RenderOptions)).rejects.toThrow(message);
    expect((await raster.finish()).stats.submitted).toBe(0);
    expect((await draw(good, FRONT)).at(16, 16)).toEqual(RED);
  });
});
