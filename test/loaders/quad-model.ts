import { Document, NodeIO, type Material, type Node, type Primitive } from '@gltf-transform/core';
import { encode } from 'fast-png';

export interface QuadModel {
  document: Document;
  node: Node;
  primitive: Primitive;
  material: Material;
}

/** A white square that faces +z, with texture coordinates but no normals. */
function createQuadModel(): QuadModel {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type: 'SCALAR' | 'VEC2' | 'VEC3', array: Float32Array<ArrayBuffer> | Uint16Array<ArrayBuffer>) =>
    document.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  const material = document.createMaterial();
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.of(-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0)))
    .setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0)))
    .setIndices(accessor('SCALAR', Uint16Array.of(0, 1, 2, 0, 2, 3)))
    .setMaterial(material);
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
  document.createScene().addChild(node);
  return { document, node, primitive, material };
}

export function setTexture({ document, material }: QuadModel, file: Uint8Array, mimeType = 'image/png'): void {
  material.setBaseColorTexture(document.createTexture('paint').setImage(file).setMimeType(mimeType));
  material.getBaseColorTextureInfo()?.setMagFilter(9728);
}

/** Red above blue, with the given alpha. */
export function redAboveBlue(alpha = 255): Uint8Array {
  return encode({ width: 1, height: 2, data: Uint8Array.of(255, 0, 0, alpha, 0, 0, 255, alpha) });
}

/** The square as a .glb, as edited by `change`. */
export function quadGlb(change: (quad: QuadModel) => unknown = () => {}): Promise<Uint8Array> {
  const quad = createQuadModel();
  change(quad);
  return new NodeIO().writeBinary(quad.document);
}
