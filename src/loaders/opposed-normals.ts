// Normals that point against their faces would light a model from within. An exporter that mirrors only one of the two
// leaves them so.
import type { MeshData, SceneNode } from 'rastrum';
import type { Steps } from '../common/pace.js';
import { dotAt, faceNormal } from './mesh/geometry.js';
import { stratifiedSample } from './point-spacing.js';
import { inChunks } from './steps.js';
import type { ReadContext } from './types.js';

const SAMPLES = 256;
/** Smooth normals lean away from a thin face, so a few may agree by chance. */
const MOST_AGREEING = 0.05;
const NODES_A_STEP = 1024;

function opposesItsFaces({ mode = 'triangles', positions, normals, indices }: MeshData): boolean {
  if (!normals || mode !== 'triangles') return false;
  const triangles = stratifiedSample(Math.floor((indices?.length ?? positions.length / 3) / 3), SAMPLES);
  const front = new Float64Array(3);
  let [agreeing, facing] = [0, 0];
  for (const triangle of triangles) {
    const [a, b, c] = [0, 1, 2].map((corner) => indices?.[3 * triangle + corner] ?? 3 * triangle + corner);
    faceNormal(positions as Float32Array, a, b, c, front);
    const agreement = [a, b, c].reduce((sum, vertex) => sum + dotAt(front, normals as Float32Array, vertex), 0);
    if (front.some(Boolean)) facing++;
    if (front.some(Boolean) && !(agreement < 0) && ++agreeing > MOST_AGREEING * triangles.length) return false;
  }
  return facing > 0 && agreeing <= MOST_AGREEING * facing;
}

/** Other meshes may share the values. `every` 4 negates only the last of each four. */
function* negated(values: ArrayLike<number>, every: 1 | 4, { budget }: ReadContext): Steps<Float32Array> {
  budget.take(4 * values.length, 'the normals');
  const copy = new Float32Array(values.length);
  yield* inChunks(values.length, (start, end) => {
    for (let i = start; i < end; i++) copy[i] = (i + 1) % every ? values[i] : 0 - values[i];
  });
  return copy;
}

export function* turnOpposedNormals(scene: SceneNode, context: ReadContext): Steps {
  const seen = new Set<MeshData>();
  let visited = 0;
  for (const node of scene.traverse()) {
    if (++visited % NODES_A_STEP === 0) yield;
    for (const { geometry } of node.parts) {
      if (!geometry.normals || seen.has(geometry)) continue;
      seen.add(geometry);
      yield;
      if (!opposesItsFaces(geometry)) continue;
      context.warn('normals that point against their faces were turned round');
      geometry.normals = yield* negated(geometry.normals, 1, context);
      // The bitangent is made from the normal, and keeps its direction.
      if (geometry.tangents) geometry.tangents = yield* negated(geometry.tangents, 4, context);
      for (const target of geometry.morphTargets ?? [])
        if (target.normals) target.normals = yield* negated(target.normals, 1, context);
    }
  }
}
