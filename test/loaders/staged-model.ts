import { NodeIO } from '@gltf-transform/core';
import { KHRLightsPunctual } from '@gltf-transform/extensions';
import { decode } from 'fast-png';
import { GltfFile, pixelPng } from './gltf-file.js';
import { quadGlb } from './quad-model.js';

/** A reddish square, a light on it, a camera 'ahead' that sees −4..4, and a clip 'slide' that moves it right by 2 a second. */
export async function stagedGlb(intensity = 1): Promise<Uint8Array> {
  const io = new NodeIO().registerExtensions([KHRLightsPunctual]);
  const document = await io.readBinary(
    await quadGlb(({ material }) => material.setBaseColorFactor([0.6, 0.1, 0.1, 1]).setMetallicFactor(0)),
  );
  const root = document.getRoot();
  const [square] = root.listNodes();
  const light = document.createExtension(KHRLightsPunctual).createLight().setType('point').setIntensity(intensity);
  const camera = document.createCamera().setType('orthographic').setXMag(4).setYMag(4).setZNear(1).setZFar(9);
  const stand = document.createNode('ahead').setTranslation([0, 0, 3]).setCamera(camera);
  root.listScenes()[0].addChild(stand.setExtension('KHR_lights_punctual', light));

  const accessor = (type: 'SCALAR' | 'VEC3', values: number[]) =>
    document.createAccessor().setBuffer(root.listBuffers()[0]).setType(type).setArray(Float32Array.from(values));
  const sampler = document.createAnimationSampler().setInput(accessor('SCALAR', [0, 2]));
  sampler.setOutput(accessor('VEC3', [0, 0, 0, 4, 0, 0]));
  const channel = document.createAnimationChannel().setTargetNode(square).setTargetPath('translation');
  document.createAnimation('slide').addSampler(sampler).addChannel(channel.setSampler(sampler));
  return io.writeBinary(document);
}

/** A triangle with the variants 'navy' and 'pale pink', of which the second has this texture. */
export function variedGltf(texture: Uint8Array | string = pixelPng(255, 200, 200, 255)): Uint8Array {
  const file = new GltfFile();
  file.json.materials.push({ name: 'velvet' }, { name: 'silk' });
  file.extend(file.json.materials[2], 'KHR_materials_sheen', { sheenColorTexture: file.texture(texture) });
  file.extend(file.json, 'KHR_materials_variants', { variants: [{ name: 'navy' }, { name: 'pale pink' }] });
  const mappings = [0, 1].map((variant) => ({ material: variant + 1, variants: [variant] }));
  file.extend(file.primitive, 'KHR_materials_variants', { mappings });
  return Buffer.from(JSON.stringify(file.json));
}

/** Addressed from the top left. `box` is the left, top, right and bottom of what is not transparent. */
export function readPicture(png: Uint8Array) {
  const { width, height, data } = decode(png);
  const pixels = Array.from({ length: width * height }, (_, i) => [...data.subarray(i * 4, i * 4 + 4)]);
  const drawn = [...pixels.keys()].filter((i) => pixels[i][3] > 0);
  const [xs, ys] = [drawn.map((i) => i % width), drawn.map((i) => Math.floor(i / width))];
  const box = [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1];
  return { width, height, pixels, box, at: (x: number, y: number) => pixels[y * width + x] };
}
