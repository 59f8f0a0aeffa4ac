// Vertices in map coordinates lose their last digits when a float matrix moves them. So their offset goes into a node.
import { type MeshData, type Part, SceneNode } from 'rastrum';
import { remembered } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { isFarOut } from '../mesh/position-list.js';
import { inChunks, once } from '../steps.js';
import type { OpenFile } from './resources.js';

/** In sizes of the mesh. One that is nearer to the origin than this loses nothing that would show. */
const LEAST_DISTANCE = 16;

function* findOrigin(positions: Float32Array): Steps<number[] | undefined> {
  const origin = Array.from(positions.subarray(0, 3), (value) => (isFarOut(value) ? Math.round(value) : 0));
  if (!origin.some(Boolean)) return undefined;
  let size = 0;
  yield* inChunks(positions.length, (start, end) => {
    for (let i = start; i < end; i++) size = Math.max(size, Math.abs(positions[i] - positions[i % 3]) || 0);
  });
  return Math.max(...origin.map(Math.abs)) > LEAST_DISTANCE * size ? origin : undefined;
}

/** Gives a function that moves a node's parts into a child, if they lie far out. Skins, morphs and instances stay as they are. */
export function createRecenterer({ limits }: OpenFile): (node: SceneNode) => Steps {
  const origins = new Map<object, number[] | undefined>();
  const moved = new Map<string, Map<MeshData, MeshData>>();

  function* move(geometry: MeshData, origin: number[]): Steps<MeshData> {
    const positions = limits.newFloats(geometry.positions.length, 'POSITION');
    yield* inChunks(positions.length, (start, end) => {
      for (let i = start; i < end; i++) positions[i] = geometry.positions[i] - origin[i % 3];
    });
    return { ...geometry, positions };
  }

  return function* (node) {
    const first = node.parts.at(0)?.geometry.positions as Float32Array | undefined;
    if (!first || node.skin || node.instances || node.parts.some(({ geometry }) => geometry.morphTargets)) return;
    const origin = yield* once(origins, first, () => findOrigin(first));
    if (!origin) return;
    const known = remembered(moved, origin.join(), () => new Map<MeshData, MeshData>());
    const parts: Part[] = [];
    for (const part of node.parts)
      parts.push({ ...part, geometry: yield* once(known, part.geometry, () => move(part.geometry, origin)) });
    node.parts = [];
    node.add(new SceneNode({ name: node.name, translation: origin, parts }));
  };
}
