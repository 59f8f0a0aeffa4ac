import { type Model, loadModel } from 'rastrum/loaders';
import { type Material, type MaterialMap, type MeshData, type TextureData, sceneBounds } from 'rastrum';
import { withTimeout } from './options.js';
import { fail, nameOf, plainText, warn } from './terminal.js';

export interface InfoOptions {
  json?: boolean;
  scene?: number;
  allowOutside?: boolean;
  memoryLimit?: number;
  timeout?: number;
}

const LABEL_WIDTH = 12;

export async function info(file: string, { json, timeout, ...options }: InfoOptions): Promise<void> {
  try {
    const model = await withTimeout(timeout, (signal) => loadModel(file, { ...options, signal }));
    const summary = summarize(nameOf(file), model);
    for (const warning of summary.warnings) warn(file, warning);
    const lines = json ? JSON.stringify(summary, null, 2).split('\n') : describe(summary);
    // The escapes of plain text are JSON's too.
    process.stdout.write(`${lines.map(plainText).join('\n')}\n`);
  } catch (error) {
    fail(error, file);
  }
}

type Summary = ReturnType<typeof summarize>;

function countPrimitives({ mode = 'triangles', positions, indices }: MeshData) {
  const count = indices ? indices.length : positions.length / 3;
  const counts = {
    triangles: ['triangles', count / 3],
    'triangle-strip': ['triangles', count - 2],
    'triangle-fan': ['triangles', count - 2],
    lines: ['lines', count / 2],
    'line-strip': ['lines', count - 1],
    'line-loop': ['lines', count > 1 ? count : 0],
    points: ['points', count],
  } as const;
  const [kind, primitives] = counts[mode];
  return { kind, count: Math.max(0, Math.floor(primitives)) };
}

function texturesOf(material: Material): TextureData[] {
  const maps = Object.entries(material).filter(([name]) => name.endsWith('Map'));
  return maps.flatMap(([, map]) => (map as MaterialMap | undefined)?.texture ?? []);
}

function summarize(file: string, { format, scene, animations, variants, warnings }: Model) {
  const nodes = [...scene.traverse()];
  const drawn = { vertices: 0, triangles: 0, lines: 0, points: 0 };
  const materials = new Set<Material>();
  for (const { parts, instances } of nodes) {
    const copies = instances ? instances.matrices.length / 16 : 1;
    for (const { geometry, material, variants: others = {} } of parts) {
      const { kind, count } = countPrimitives(geometry);
      drawn[kind] += count * copies;
      drawn.vertices += (geometry.positions.length / 3) * copies;
      if (material) materials.add(material);
      for (const other of Object.values(others)) materials.add(other);
    }
  }
  // One image may be sampled in several ways.
  const images = new Map([...materials].flatMap(texturesOf).map((texture) => [texture.data, texture]));
  const { min, max } = sceneBounds(scene);

  return {
    file,
    format,
    ...drawn,
    bounds: min[0] > max[0] ? null : { min, max, size: max.map((high, axis) => high - min[axis]) },
    materials: [...materials].map(({ name = '' }) => ({ name })),
    variants,
    textures: [...images.values()].map(({ width, height }) => ({ width, height })),
    cameras: nodes.flatMap(({ name, lens }) => (lens ? { name, type: lens.type } : [])),
    lights: nodes.flatMap(({ name, light }) => (light ? { name, type: light.type } : [])),
    skins: [...new Set(nodes.flatMap(({ skin }) => skin ?? []))].map(({ joints }) => ({ joints: joints.length })),
    animations: animations.map(({ name, duration }) => ({ name, duration })),
    warnings,
  };
}

const rounded = (value: number): string => String(Number(value.toPrecision(6)));
const counted = (count: number): string[] => (count > 0 ? [count.toLocaleString('en')] : []);
/** With the number that `--camera` and `--animation` take. */
const entry = (number: number, name: string, detail: string) => `${number}: ${name && `${name} `}(${detail})`;

function describe(summary: Summary): string[] {
  const { bounds } = summary;
  const rows = {
    File: [summary.file],
    Format: [summary.format],
    Vertices: counted(summary.vertices),
    Triangles: counted(summary.triangles),
    Lines: counted(summary.lines),
    Points: counted(summary.points),
    Size: bounds ? [bounds.size.map(rounded).join(' x ')] : [],
    Bounds: bounds ? [`${bounds.min.map(rounded).join()} to ${bounds.max.map(rounded).join()}`] : [],
    Materials: counted(summary.materials.length),
    Variants: summary.variants,
    Textures: summary.textures.map(({ width, height }) => `${width}x${height}`),
    Cameras: summary.cameras.map(({ name, type }, i) => entry(i, name, type)),
    Lights: summary.lights.map(({ name, type }, i) => entry(i, name, type)),
    Skins: summary.skins.map(({ joints }) => `${joints} joints`),
    Animations: summary.animations.map(({ name, duration }, i) => entry(i, name, `${rounded(duration)} s`)),
  };
  return Object.entries(rows).flatMap(([label, values]) =>
    values.map((value, i) => (i === 0 ? label : '').padEnd(LABEL_WIDTH) + value),
  );
}
