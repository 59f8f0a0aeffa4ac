// Writes the pose in which a mesh is drawn: its morph weights and joint matrices.
import type { Pass } from '../../../device/passes/pass.js';
import { Deformation, Morph } from '../../../device/generated/layout.js';
import { MORPHED, type Mesh, type Morphed, morphStreamName } from '../../../device/resources/mesh.js';
import type { MaterialUniforms } from './types.js';

const PAINTS = ['colors', 'uvs', 'uvs1'] as const;

/** Returns zero when the pose leaves the mesh as it is. */
export function storeDeformation(pass: Pass, mesh: Mesh, { jointMatrices, morphWeights }: MaterialUniforms): number {
  if (!jointMatrices && !morphWeights) return 0;
  const joints = mesh.has('joints') && mesh.has('weights') ? (jointMatrices ?? []) : [];
  const weights = Array.from({ length: mesh.shape.morphCount }, (_, target) => ({
    target,
    weight: morphWeights?.[target] ?? 0,
  }));
  const active = weights.filter(({ weight }) => weight !== 0);
  if (joints.length === 0 && active.length === 0) return 0;

  const { heap } = pass;
  const addressOf = (target: number, name: Morphed): number =>
    mesh.buffers.get(morphStreamName(target, name))?.address ?? 0;
  const morphs = pass.reserve(active.length * Morph.BYTES);
  active.forEach(({ target, weight }, index) => {
    const morph = morphs + index * Morph.BYTES;
    heap.setFloat(morph + Morph.weight, weight);
    for (const name of MORPHED) heap.setWord(morph + Morph[name], addressOf(target, name));
  });
  const record = pass.reserve(Deformation.BYTES);
  heap.setWord(record + Deformation.morphs, morphs);
  heap.setWord(record + Deformation.morphCount, active.length);
  const repaints = active.some(({ target }) => PAINTS.some((name) => addressOf(target, name)));
  heap.setFlag(record + Deformation.morphsColorsOrUvs, repaints);
  heap.setWord(record + Deformation.joints, pass.storeFloats(joints));
  heap.setWord(record + Deformation.jointCount, Math.floor(joints.length / 16));
  return record;
}
