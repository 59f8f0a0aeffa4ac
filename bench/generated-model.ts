import { join } from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { encodePng } from 'rastrum';
import { pattern, torus } from './shapes.js';

/** Writes a textured torus of 65,536 triangles, for a run that is given no model. Returns its path. */
export async function writeGeneratedModel(folder: string): Promise<string> {
  const { positions, uvs, indices } = torus(256, 128);
  const normals = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = positions.subarray(at, at + 3);
    const beyondRing = 1 - 1 / Math.hypot(x, y);
    const fromRing = [x * beyondRing, y * beyondRing, z];
    normals.set(
      fromRing.map((value) => value / Math.hypot(...fromRing)),
      at,
    );
  }
  const { width, height, data } = pattern(1024, 1024);

  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type: 'SCALAR' | 'VEC2' | 'VEC3', values: Float32Array | Uint32Array) =>
    document.createAccessor().setBuffer(buffer).setType(type).setArray(values.slice());
  const image = await encodePng({ width, height, color: data });
  const texture = document.createTexture().setMimeType('image/png').setImage(image);
  const material = document.createMaterial().setBaseColorTexture(texture).setMetallicFactor(0).setRoughnessFactor(0.4);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', positions))
    .setAttribute('NORMAL', accessor('VEC3', normals))
    .setAttribute('TEXCOORD_0', accessor('VEC2', uvs))
    .setIndices(accessor('SCALAR', indices))
    .setMaterial(material);
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
  document.getRoot().setDefaultScene(document.createScene().addChild(node));

  const path = join(folder, 'torus.glb');
  await new NodeIO().write(path, document);
  return path;
}
