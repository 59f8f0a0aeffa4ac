import { Logger, NodeIO, WebIO } from '@gltf-transform/core';
import type { Accessor, Document, Material, Node, Primitive, Texture } from '@gltf-transform/core';
import { SceneNode, type Material as SceneMaterial, type MeshData, type TextureData } from 'rastrum';
import { decodeImage, type Image } from './image.js';
import { memoize } from './memoize.js';

// Each table is keyed by glTF's number for the value.
const MODES = ['points', 'lines', 'line-loop', 'line-strip', 'triangles', 'triangle-strip', 'triangle-fan'] as const;
const WRAPS: Record<number, TextureData['wrapS']> = { 10497: 'repeat', 33071: 'clamp', 33648: 'mirror' };
const MAG_FILTERS: Record<number, TextureData['magFilter']> = { 9728: 'nearest', 9729: 'linear' };
const MIN_FILTERS: Record<number, TextureData['minFilter']> = {
  ...MAG_FILTERS,
  9984: 'nearest-mipmap-nearest',
  9985: 'linear-mipmap-nearest',
  9986: 'nearest-mipmap-linear',
  9987: 'linear-mipmap-linear',
};

const ALPHA_MODES = { OPAQUE: 'opaque', MASK: 'mask', BLEND: 'blend' } as const;

// glTF-Transform would warn of each optional extension, though a model is complete without them.
const errorsOnly = new Logger(Logger.Verbosity.ERROR);

/** Reads a .glb, or a .gltf and the files it names. Node only. */
export async function readGltfFile(path: string): Promise<SceneNode> {
  return readScene(await new NodeIO().setLogger(errorsOnly).read(path).catch(explainDamage));
}

export async function readGlb(file: Uint8Array): Promise<SceneNode> {
  if (new TextDecoder().decode(file.subarray(0, 4)) !== 'glTF') throw new Error('not a .glb file');
  return readScene(await new WebIO().setLogger(errorsOnly).readBinary(file).catch(explainDamage));
}

/** glTF-Transform trusts its input, so a damaged file surfaces as one of the engine's own errors. */
function explainDamage(cause: unknown): never {
  if (cause instanceof RangeError)
    throw new Error('the file is cut short, or declares more data than it has', { cause });
  if (cause instanceof SyntaxError || cause instanceof TypeError)
    throw new Error('not a glTF file, or a damaged one', { cause });
  throw cause;
}

async function readScene(document: Document): Promise<SceneNode> {
  const root = document.getRoot();
  const nodes: Node[] = [];
  (root.getDefaultScene() ?? root.listScenes().at(0))?.traverse((node) => nodes.push(node));

  const meshOf = memoize(readMesh);
  const imageOf = memoize(readImage);
  const materialOf = memoize((material: Material) => readMaterial(material, imageOf));
  const scene = new SceneNode();
  for (const node of nodes) {
    const placed = new SceneNode({ name: node.getName(), matrix: node.getWorldMatrix() });
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const geometry = meshOf(primitive);
      const material = primitive.getMaterial();
      if (geometry) placed.parts.push({ geometry, material: material ? await materialOf(material) : undefined });
    }
    if (placed.parts.length > 0) scene.add(placed);
  }
  if (scene.children.length === 0) throw new Error('the model has nothing to draw');
  return scene;
}

function readMesh(primitive: Primitive): MeshData | undefined {
  const positions = readFloats(primitive.getAttribute('POSITION'));
  if (!positions) return undefined;
  const material = primitive.getMaterial();
  const indices = primitive.getIndices()?.getArray();
  const mesh = {
    mode: MODES[primitive.getMode()],
    positions,
    indices: indices ? new Uint32Array(indices) : undefined,
    normals: readFloats(primitive.getAttribute('NORMAL')),
    uvs: readFloats(primitive.getAttribute(`TEXCOORD_${material?.getBaseColorTextureInfo()?.getTexCoord() ?? 0}`)),
    colors: readColors(primitive.getAttribute('COLOR_0')),
  };
  const vertexCount = positions.length / 3;
  const badIndex = mesh.indices?.find((index) => index >= vertexCount);
  if (badIndex !== undefined) throw new Error(`index ${badIndex} is past the last of ${vertexCount} vertices`);
  return mesh;
}

function readFloats(accessor: Accessor | null): Float32Array | undefined {
  const stored = accessor?.getArray();
  if (!accessor || !stored) return undefined;
  if (stored instanceof Float32Array) return stored;
  const floats = new Float32Array(stored.length);
  const element: number[] = [];
  for (let i = 0; i < accessor.getCount(); i++) floats.set(accessor.getElement(i, element), i * element.length);
  return floats;
}

function readColors(accessor: Accessor | null): Float32Array | undefined {
  if (!accessor) return undefined;
  const colors = new Float32Array(accessor.getCount() * 4).fill(1);
  for (let i = 0; i < accessor.getCount(); i++) colors.set(accessor.getElement(i, []), i * 4);
  return colors;
}

async function readMaterial(material: Material, imageOf: (texture: Texture) => Promise<Image>): Promise<SceneMaterial> {
  const texture = await readTexture(material, imageOf);
  return {
    shading: 'lambert',
    color: material.getBaseColorFactor(),
    colorMap: texture && { texture },
    doubleSided: material.getDoubleSided(),
    alphaMode: ALPHA_MODES[material.getAlphaMode()],
    alphaCutoff: material.getAlphaCutoff(),
  };
}

async function readTexture(
  material: Material,
  imageOf: (texture: Texture) => Promise<Image>,
): Promise<TextureData | undefined> {
  const texture = material.getBaseColorTexture();
  const sampler = material.getBaseColorTextureInfo();
  if (!texture || !sampler) return undefined;
  const image = await imageOf(texture);
  return {
    ...image,
    minFilter: MIN_FILTERS[sampler.getMinFilter() ?? 0] ?? 'linear-mipmap-linear',
    magFilter: MAG_FILTERS[sampler.getMagFilter() ?? 0] ?? 'linear',
    wrapS: WRAPS[sampler.getWrapS()],
    wrapT: WRAPS[sampler.getWrapT()],
  };
}

async function readImage(texture: Texture): Promise<Image> {
  try {
    return await decodeImage(texture.getImage() ?? new Uint8Array());
  } catch (cause) {
    const name = texture.getURI() || texture.getName() || 'without a name';
    throw new Error(`texture ${name}: ${(cause as Error).message}`, { cause });
  }
}
