// Writes the pose in which a mesh is drawn: its morph weights and joint matrices.
import type { DrawList } from '../../../device/passes/draw-list.js';
import { Deformation, Morph } from '../../../device/generated/layout.js';
import type { Heap } from '../../../device/heap.js';
import type { MeshResource } from '../../../raster/mesh.js';
import { MORPHED } from '../../../raster/mesh-shape.js';
import type { Surface } from './types.js';
import { storeFloats } from '../../../raster/vertex-stage.js';

const PAINTS = ['colors', 'uvs', 'uvs1'] as const;

/** Returns zero when the pose leaves the mesh as it is. */
export function storeDeformation(
  heap: Heap,
  list: DrawList,
  mesh: MeshResource,
  { jointMatrices, morphWeights }: Surface,
): number {
  if (!jointMatrices && !morphWeights) return 0;
  const joints = mesh.has('joints') && mesh.has('weights') ? (jointMatrices ?? []) : [];
  const weights = Array.from({ length: mesh.morphCount }, (_, target) => ({
    target,
    weight: morphWeights?.[target] ?? 0,
  }));
  const active = weights.filter(({ weight }) => weight !== 0);
  if (joints.length === 0 && active.length === 0) return 0;

  const morphs = list.reserve(active.length * Morph.BYTES);
  active.forEach(({ target, weight }, index) => {
    const morph = morphs + index * Morph.BYTES;
    heap.setFloat(morph + Morph.weight, weight);
    for (const name of MORPHED) heap.setWord(morph + Morph[name], mesh.morphAddress(target, name));
  });
  const record = list.reserve(Deformation.BYTES);
  heap.setWord(record + Deformation.morphs, morphs);
  heap.setWord(record + Deformation.morphCount, active.length);
  const repaints = active.some(({ target }) => PAINTS.some((name) => mesh.morphAddress(target, name)));
  heap.setFlag(record + Deformation.repaints, repaints);
  heap.setWord(record + Deformation.joints, storeFloats(heap, list, joints));
  heap.setWord(record + Deformation.jointCount, Math.floor(joints.length / 16));
  return record;
}
