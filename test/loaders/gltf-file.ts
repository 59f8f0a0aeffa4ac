// Writes glTF by hand, so that tests can make files that no exporter would.
import type { GLTF } from '@gltf-transform/core';
import { encode } from 'fast-png';
import { Budget } from '../../src/loaders/budget.js';
import { readGltf } from '../../src/loaders/gltf/index.js';
import { decodeDataUrl } from '../../src/loaders/sources/data-url.js';
import { isDataUrl } from '../../src/loaders/sources/references.js';
import type { ReadContext } from '../../src/loaders/types.js';

type Values = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;
const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

export const dataUri = (bytes: Uint8Array): string => `data:;base64,${Buffer.from(bytes).toString('base64')}`;
export const pixelPng = (...rgba: number[]): Uint8Array => encode({ width: 1, height: 1, data: Uint8Array.from(rgba) });

/** Starts as one node with one triangle. */
export class GltfFile {
  readonly primitive: GLTF.IMeshPrimitive = { attributes: {}, material: 0 };
  readonly material: GLTF.IMaterial = {};
  readonly node: GLTF.INode = { mesh: 0 };
  readonly json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [this.node],
    meshes: [{ primitives: [this.primitive] }],
    materials: [this.material],
    accessors: [],
    bufferViews: [],
    buffers: [],
    images: [],
    textures: [],
    extensionsUsed: [],
  } as unknown as Required<GLTF.IGLTF>;
  /** The files beside it. */
  readonly files: Record<string, Uint8Array> = {};

  constructor() {
    this.primitive.attributes.POSITION = this.accessor('VEC3', TRIANGLE);
  }

  view(values: Values, fields: Partial<GLTF.IBufferView> = {}): number {
    const { byteLength } = values;
    const uri = dataUri(new Uint8Array(values.buffer, values.byteOffset, byteLength));
    return (
      this.json.bufferViews.push({ buffer: this.json.buffers.push({ uri, byteLength }) - 1, byteLength, ...fields }) - 1
    );
  }

  accessor(type: GLTF.AccessorType, list: Values | number[], fields: Partial<GLTF.IAccessor> = {}): number {
    const values = Array.isArray(list) ? Float32Array.from(list) : list;
    const componentType = COMPONENT_TYPES[values[Symbol.toStringTag]] as GLTF.AccessorComponentType;
    const count = values.length / (type === 'SCALAR' ? 1 : type === 'MAT4' ? 16 : Number(type[3]));
    return this.json.accessors.push({ type, componentType, count, bufferView: this.view(values), ...fields }) - 1;
  }

  texture(image: Uint8Array | string, sampler?: number): { index: number } {
    const source =
      this.json.images.push(typeof image === 'string' ? { uri: image } : { bufferView: this.view(image) }) - 1;
    return { index: this.json.textures.push({ source, sampler }) - 1 };
  }

  extend(owner: { extensions?: Record<string, unknown> }, name: string, value: unknown): void {
    this.json.extensionsUsed.push(name);
    owner.extensions = { ...owner.extensions, [name]: value };
  }

  async load(options: Partial<ReadContext> = {}) {
    return loadGltf(Buffer.from(JSON.stringify(this.json)), options, this.files);
  }
}

export async function loadGltf(
  bytes: Uint8Array,
  options: Partial<ReadContext> = {},
  files: Record<string, Uint8Array> = {},
) {
  const warnings: string[] = [];
  const reads: string[] = [];
  async function read(name: string): Promise<Uint8Array> {
    reads.push(name);
    if (!files[name]) throw new Error(`${name} was not found`);
    return files[name];
  }
  const { budget = new Budget() } = options;
  const model = await readGltf(bytes, {
    name: 'test',
    maps: 'all',
    warn: (line) => warnings.push(line),
    read,
    readUri: (uri) =>
      isDataUrl(uri) ? decodeDataUrl(uri, budget) : (options.read ?? read)(uri.replaceAll('%20', ' ')),
    budget,
    ...options,
  });
  const parts = [...model.scene.traverse()].flatMap((node) => node.parts);
  return {
    ...model,
    warnings,
    reads,
    parts,
    node: model.scene.children[0],
    geometry: parts[0]?.geometry,
    material: parts[0]?.material ?? {},
  };
}

/** Rounded, and with −0 as 0, for comparing. */
export const numbers = (values?: ArrayLike<number> | null): number[] =>
  Array.from(values ?? [], (value) => Math.round(value * 1000) / 1000 + 0);
