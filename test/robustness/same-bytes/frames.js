// One frame for each way of shading. The inputs use exact arithmetic alone, so any difference is Rastrum's.
import {
  SceneNode,
  boxGeometry,
  createRenderer,
  fitCamera,
  lookAt,
  perspective,
  planeGeometry,
  sceneBounds,
  scenePoints,
  sphereGeometry,
  torusGeometry,
} from 'rastrum';
import { compileProgram } from 'rastrum/glsl';

function pattern(texel) {
  const data = Array.from({ length: 64 * 64 }, (_, i) => texel(i % 64, i >> 6)).flat();
  return { width: 64, height: 64, data: Uint8Array.from(data), minFilter: 'linear-mipmap-linear', wrapS: 'repeat' };
}

const PLAID = pattern((x, y) => [x * 4, (x ^ y) * 4, (y * 37) % 256, 128 + ((x * y) % 128)]);
const BUMPS = pattern((x, y) => [96 + (x % 8) * 8, 96 + (y % 8) * 8, 240, 255]);

function multiply(a, b) {
  const entry = (row, column) => [0, 1, 2, 3].reduce((sum, k) => sum + a[k * 4 + row] * b[column * 4 + k], 0);
  return Array.from({ length: 16 }, (_, i) => entry(i % 4, i >> 2));
}

const matrix = multiply(perspective(0.9, 4 / 3, 0.9, 20), lookAt([0.4, 0.5, 1.5], [0, 0, 0], [0, 1, 0]));

async function builtIn(raster) {
  const texture = raster.createTexture(PLAID);
  const floor = raster.createMesh({
    positions: [-9, -0.5, 9, 9, -0.5, 9, 9, -0.5, -30, -9, -0.5, -30],
    uvs: [0, 0, 9, 0, 9, 20, 0, 20],
    mode: 'triangle-fan',
  });
  const torus = raster.createMesh(torusGeometry());
  const ball = raster.createMesh(sphereGeometry({ radius: 0.6 }));
  const lines = raster.createMesh({ positions: boxGeometry().positions, mode: 'line-loop' });
  return () => {
    raster.clear({ color: [0.1, 0.2, 0.3, 1] });
    raster.draw(floor, { matrix, texture });
    raster.draw(torus, { matrix, texture, light: { direction: [1, 2, 3], ambient: [0.2, 0.2, 0.2] } });
    raster.draw(lines, { matrix, color: [1, 1, 0, 1], lineWidth: 2 });
    raster.draw(ball, { matrix, texture, color: [1, 0.5, 0.5, 0.6], blend: 'alpha', depthWrite: false });
    return raster.finish();
  };
}

async function physical(raster, shadows = false) {
  const [map, normalMap] = [{ texture: PLAID }, { texture: BUMPS }];
  const shape = (geometry, material, translation) => new SceneNode({ parts: [{ geometry, material }], translation });
  const lamp = (light, translation) => new SceneNode({ light, translation });
  const scene = new SceneNode({
    children: [
      shape(torusGeometry(), { colorMap: map, normalMap, metallic: 1, metallicRoughnessMap: map }, [-1, 0, 0]).rotate(
        0.7,
        [1, 2, 3],
      ),
      shape(sphereGeometry(), { color: [0.9, 0.3, 0.1, 0.7], roughness: 0.2, occlusionMap: map }, [0.3, 0, 0.6]),
      shape(boxGeometry(), { emissiveMap: map, emissive: [0.3, 0.3, 0.3] }, [1, 0, -0.5]).rotate(2.1, [0, 1, 1]),
      shape(planeGeometry({ size: 3 }), { normalMap, doubleSided: true }, [0, -0.8, 0]).rotate(-1.5, [1, 0, 0]),
      lamp({ type: 'directional' }, [0, 0, 0]).rotate(-0.8, [1, 1, 0]),
      lamp({ type: 'point', color: [1, 0.6, 0.3], intensity: 5, range: 9 }, [1, 1.5, 1]),
      lamp({ type: 'spot', intensity: 9, innerConeAngle: 0.2, outerConeAngle: 0.6 }, [0, 2, 0]).rotate(-1.4, [1, 0, 0]),
    ],
  });
  const camera = fitCamera(sceneBounds(scene), { aspect: 4 / 3, points: scenePoints(scene) });
  const renderer = createRenderer(raster);
  return () => renderer.render(scene, camera, { exposure: 1.1, shadows });
}

async function lobes(raster, shadows = false) {
  const map = { texture: PLAID };
  const materials = [
    { clearcoat: 1, clearcoatRoughness: 0.2, clearcoatNormalMap: { texture: BUMPS }, colorMap: map },
    { color: [0.1, 0, 0.3, 1], sheenColor: [1, 0.5, 0.8], sheenRoughness: 0.6, sheenRoughnessMap: map },
    { metallic: 1, roughness: 0.3, anisotropy: 0.8, anisotropyRotation: 1 },
    { color: [0, 0, 0, 1], roughness: 0.2, iridescence: 1, iridescenceThicknessMap: map, specularColorMap: map },
    { diffuseTransmission: 0.6, diffuseTransmissionColorMap: map, ior: 1.8 },
  ];
  const glass = { transmission: 1, roughness: 0.3, thickness: 0.4, dispersion: 5, doubleSided: true };
  const ball = (material, translation) =>
    new SceneNode({ parts: [{ geometry: sphereGeometry(), material }], translation });
  const scene = new SceneNode({
    children: [
      ...materials.map((material, i) => ball(material, [(i % 3) - 1, Math.floor(i / 3), 0])),
      ball({ ...glass, attenuationColor: [0.3, 0.7, 0.9], attenuationDistance: 0.5 }, [0.8, 0.7, 1]),
      new SceneNode({ light: { type: 'point', intensity: 9 }, translation: [-1, 2, 2] }),
    ],
  });
  const data = Array.from({ length: 64 * 32 * 3 }, (_, i) => ((i * i) % 97) / 97 + (i % 700 < 3 ? 50 : 0));
  const options = {
    environmentMap: { width: 64, height: 32, data },
    environmentRotation: 1,
    background: 'environment',
    shadows,
  };
  const camera = fitCamera(sceneBounds(scene), { aspect: 4 / 3, points: scenePoints(scene) });
  const renderer = createRenderer(raster);
  return () => renderer.render(scene, camera, options);
}

/** Tangled rings, many layers deep and partly behind glass, with a mask, thick lines and round points. */
async function layers(raster) {
  const colorMap = { texture: PLAID };
  const shape = (geometry, material, more) => new SceneNode({ parts: [{ geometry, material }], ...more });
  const { positions } = torusGeometry({ segments: 8 });
  const matrices = Array.from({ length: 12 }, (_, i) =>
    lookAt([i / 40, (i % 3) / 20, 0], [(i % 5) - 2, (i % 4) - 1.5, -3], [0, 1, 0]),
  ).flatMap((placement) => [...placement]);
  const veil = { colorMap, color: [1, 1, 1, 0.3], doubleSided: true };
  const scene = new SceneNode({
    children: [
      shape(torusGeometry(), veil, { instances: { matrices } }),
      shape(planeGeometry(), { colorMap, alphaMode: 'mask', alphaCutoff: 0.75 }, { translation: [-0.4, 0, -0.2] }),
      shape(sphereGeometry({ radius: 0.2 }), { transmission: 1, thickness: 0.2 }, { translation: [0.3, 0, 0.7] }),
      shape({ positions, mode: 'line-strip' }, { color: [1, 0.8, 0, 0.4], lineWidth: 5 }).rotate(1, [1, 0, 0]),
      shape({ positions, mode: 'points' }, { color: [0, 1, 1, 0.5], pointSize: 9, pointShape: 'round' }),
    ],
  });
  const camera = fitCamera(sceneBounds(scene), { aspect: 4 / 3, points: scenePoints(scene) });
  const renderer = createRenderer(raster);
  return () => renderer.render(scene, camera);
}

async function obliqueMaps(raster) {
  const tiled = (texture) => ({ texture, transform: [40, 9, -9, 40, 0.3, 0] });
  const mirrored = { ...PLAID, wrapS: 'mirror', wrapT: 'clamp', anisotropy: 5.5 };
  const material = { colorMap: tiled(PLAID), normalMap: tiled(BUMPS), emissiveMap: tiled(mirrored) };
  const floor = new SceneNode({ parts: [{ geometry: planeGeometry({ size: 40 }), material }] }).rotate(-1.5, [1, 0, 0]);
  const camera = {
    view: lookAt([0.4, 0.5, 1.5], [0, 0.2, 0], [0, 1, 0]),
    projection: perspective(0.9, 4 / 3, 0.1, 50),
  };
  const renderer = createRenderer(raster);
  return () => renderer.render(floor, camera);
}

async function glsl(raster) {
  const program = await compileProgram(raster, {
    vertex: `
      uniform mat4 matrix;
      in vec3 position;
      in vec2 uv;
      out vec2 at;
      void main() { at = uv; gl_Position = matrix * vec4(position + 0.03 * sin(position.yzx * 17.0), 1); }`,
    fragment: `
      uniform sampler2D map;
      in vec2 at;
      out vec4 color;
      void main() {
        vec3 folded = vec3(sin(1.1), exp(0.3), pow(1.7, 2.3));
        vec3 waves = vec3(cos(at.x * 40.0) + tan(at.y), exp(at.x) * log(at.y + 1.5), atan(at.y, at.x + 0.1));
        waves += vec3(asin(at.x * 0.9), pow(at.y + 0.1, 2.2), tanh(at.x) * inversesqrt(at.y + 1.0));
        // Magnified, so that the last bits of a float reach the frame.
        color = vec4(mix(fract(waves * folded * 65536.0), texture(map, at * 3.0 + fwidth(at)).rgb, 0.5), 1);
      }`,
  });
  const [torus, map] = [raster.createMesh(torusGeometry()), raster.createTexture(PLAID)];
  return () => {
    raster.clear({ color: [0, 0, 0, 1] });
    raster.draw(torus, { program, uniforms: { matrix, map } });
    return raster.finish();
  };
}

/** Each `prepare` gives a function that draws the frame. */
export const FRAMES = [
  { name: 'built-in', samples: 1, prepare: builtIn },
  { name: 'built-in, multisampled', samples: 4, prepare: builtIn },
  { name: 'physically based', samples: 4, prepare: physical },
  { name: 'lobes, glass and a panorama', samples: 4, prepare: lobes },
  { name: 'shadows of lamps and the studio', samples: 4, prepare: (raster) => physical(raster, true) },
  { name: 'shadows of a panorama', samples: 1, prepare: (raster) => lobes(raster, true) },
  { name: 'layers, masks, joints and round points', samples: 4, prepare: layers },
  { name: 'maps seen obliquely', samples: 1, prepare: obliqueMaps },
  { name: 'GLSL', samples: 1, prepare: glsl },
];
