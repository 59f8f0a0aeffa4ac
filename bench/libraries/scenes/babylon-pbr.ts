// Babylon.js: PBR materials with a generated environment, a PCF shadow generator and a glow layer.
import * as B from '@babylonjs/core';
import type { Playing } from '../support/playing.js';
import { dimples, hue, marble, pixels, tiles, type Pattern } from '../support/pixels.js';
import { times } from '../support/random.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const engine = new B.Engine(canvas, true, { preserveDrawingBuffer: true, stencil: true });
  const scene = new B.Scene(engine);
  scene.clearColor = new B.Color4(0.07, 0.09, 0.14, 1);
  new B.TargetCamera('camera', new B.Vector3(0, 4.2, -8.5), scene).setTarget(new B.Vector3(0, 0.6, 0));

  const sky =
    (face: number): Pattern =>
    (u, v) => {
      const up = face === 2 ? 1 : face === 3 ? 0 : 1 - v;
      const window = Math.abs(u - 0.5) < 0.2 && Math.abs(v - 0.3) < 0.12 && face !== 3;
      return window ? [1, 1, 1] : [0.3 + 0.2 * up, 0.25 + 0.35 * up, 0.2 + 0.65 * up];
    };
  const faces = times(6, (face) => pixels(64, sky(face)));
  const { TEXTUREFORMAT_RGBA, TEXTURETYPE_UNSIGNED_BYTE } = B.Constants;
  scene.environmentTexture = new B.RawCubeTexture(
    scene,
    faces,
    64,
    TEXTUREFORMAT_RGBA,
    TEXTURETYPE_UNSIGNED_BYTE,
    true,
  );

  const sun = new B.DirectionalLight('sun', new B.Vector3(0.6, -0.8, 0.35), scene);
  Object.assign(sun, { intensity: 2.5, position: new B.Vector3(-7, 9, -4), autoCalcShadowZBounds: true });
  const shadows = new B.ShadowGenerator(1024, sun);
  Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.01, normalBias: 0.02 });
  new B.GlowLayer('glow', scene).intensity = 0.9;

  const texture = (pattern: Pattern, scale = 1) => {
    const map = B.RawTexture.CreateRGBATexture(pixels(256, pattern), 256, 256, scene);
    return Object.assign(map, { wrapU: 1, wrapV: 1, uScale: scale, vScale: scale });
  };
  const solid = (mesh: B.Mesh, position: [number, number, number], look: Partial<B.PBRMaterial>) => {
    const material = Object.assign(new B.PBRMaterial(mesh.name, scene), { metallic: 0, roughness: 0.5 }, look);
    mesh.position.set(...position);
    mesh.receiveShadows = true;
    if (mesh.name !== 'Ground') shadows.addShadowCaster(mesh);
    return Object.assign(mesh, { material });
  };
  solid(B.CreateGround('Ground', { width: 20, height: 20 }, scene), [0, 0, 0], {
    albedoTexture: texture(tiles, 2),
    roughness: 0.8,
  });
  const gold = { albedoColor: new B.Color3(1, 0.75, 0.3), metallic: 1, roughness: 0.25, bumpTexture: texture(dimples) };
  solid(B.CreateSphere('Sphere', { diameter: 2 }, scene), [-3, 1, -0.5], gold);
  solid(B.CreateBox('Box', { size: 1.7 }, scene), [3, 0.85, -0.5], { albedoTexture: texture(marble) }).rotation.y = 0.6;
  const knot = { radius: 0.75, tube: 0.22, radialSegments: 128 };
  solid(B.CreateTorusKnot('TorusKnot', knot, scene), [0, 1.4, 0], {
    albedoColor: new B.Color3(0.5, 0.02, 0.05),
  }).material.clearCoat.isEnabled = true;
  for (let i = 0; i < 7; i++) {
    const color = new B.Color3(...hue(i / 7));
    solid(B.CreateSphere('Sphere', { diameter: 1, segments: 16 }, scene), [1.6 * (i - 3), 0.5, 3.5], {
      albedoColor: color,
      metallic: i % 2,
    });
    solid(B.CreateTorus('Torus', { diameter: 0.6, thickness: 0.1 }, scene), [i - 3, 0.2, -2.8], {
      emissiveColor: color,
      albedoColor: color,
    });
  }
  await scene.whenReadyAsync(true);

  function drawFrame() {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  }
  return { canvas, drawFrame };
}
