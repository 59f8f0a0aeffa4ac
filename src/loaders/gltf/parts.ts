import type { GLTF } from '@gltf-transform/core';
import type { Material, Part, SceneNode } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { forEach, inChunks, inParallel, once } from '../steps.js';
import { createGeometryReader } from './geometry.js';
import { createInstanceReader } from './instances.js';
import { type Description, chooseUvSets, describeMaterial } from './materials/description.js';
import type { MapName } from './materials/lobes.js';
import { createMaterialReader } from './materials/read-material.js';
import { variantMaterials } from './materials/variants.js';
import { createRecenterer } from './recenter.js';
import type { OpenFile } from './resources.js';

/** A primitive, and which materials it will be drawn with. */
interface Plan {
  mesh: number;
  primitive: GLTF.IMeshPrimitive;
  /** All of a part's materials share one geometry, and so its UV sets. */
  uvSets: number[];
  usual: Description | undefined;
  others: Map<string, Description>;
  part: Omit<Part, 'geometry'>;
}

/** What a variant's entry takes in a part. */
const VARIANT_BYTES = 100;

async function planParts(meshes: Set<number>, names: readonly (string | undefined)[], file: OpenFile): Promise<Plan[]> {
  const { json, limits, context } = file;
  const descriptions = new Map<number, Description>();
  async function describe(index: number): Promise<Description> {
    await context.budget.pause();
    if (!descriptions.has(index)) descriptions.set(index, await describeMaterial(json.materials![index], file));
    return descriptions.get(index)!;
  }

  const plans: Plan[] = [];
  for (const mesh of meshes) {
    const { primitives = [] } = json.meshes![mesh];
    limits.add('primitives', primitives.length);
    for (const primitive of primitives) {
      const changes = await context.budget.run(variantMaterials(primitive, names));
      context.budget.take(changes.size * VARIANT_BYTES, "the file's list of variants");
      const usual = primitive.material === undefined ? undefined : await describe(primitive.material);
      const others = new Map<string, Description>();
      for (const [name, index] of changes) others.set(name, await describe(index));
      const uvSets = chooseUvSets([...(usual ? [usual] : []), ...others.values()]);
      plans.push({ mesh, primitive, uvSets, usual, others, part: {} });
    }
  }
  return plans;
}

async function addMaterials(plans: readonly Plan[], file: OpenFile): Promise<void> {
  const readMaterial = createMaterialReader(file);
  // It has no colour, which tells it from any material of the file.
  const defaultMaterial: Material = { metallic: 1, roughness: 1, alphaMode: 'opaque' };
  const jobs = function* (): Generator<() => Promise<unknown>> {
    for (const { usual, others, uvSets, part } of plans) {
      yield async () => (part.material = usual ? await readMaterial(usual, uvSets) : defaultMaterial);
      // Without a prototype, since a variant may have any name.
      const variants = others.size > 0 ? (part.variants = Object.create(null) as Record<string, Material>) : {};
      for (const [name, description] of others) {
        variants[name] = defaultMaterial;
        yield async () => (variants[name] = await readMaterial(description, uvSets));
      }
    }
  };
  await inParallel(jobs(), file.context.budget, (job) => job());
}

/** Unlike in MTL, an alpha of 0 is taken at its word: it only earns a warning. */
const isInvisible = ({ part: { material } }: Plan): boolean =>
  material?.color?.[3] === 0 &&
  (material.alphaMode === 'blend' || (material.alphaMode === 'mask' && material.alphaCutoff !== 0));

/** Gives nodes their parts and instances. Only what these nodes use is converted or decoded. */
export async function addParts(
  file: OpenFile,
  nodes: readonly SceneNode[],
  drawn: readonly number[],
  variantNames: readonly (string | undefined)[],
): Promise<void> {
  const { json, context } = file;
  const partsByMesh = new Map<number, Part[]>();
  await context.budget.run(forEach(drawn, (index) => partsByMesh.set(json.nodes![index].mesh!, [])));
  const plans = await planParts(new Set(partsByMesh.keys()), variantNames, file);
  await addMaterials(plans, file);
  if (plans.length > 0 && plans.every(isInvisible))
    context.warn("nothing will show: every material's baseColorFactor has an alpha of 0");

  const readGeometry = createGeometryReader(file);
  for (const { mesh, primitive, uvSets, usual, part } of plans) {
    await context.budget.pause();
    const geometry = await readGeometry(primitive, uvSets);
    if (geometry) partsByMesh.get(mesh)!.push({ geometry, ...part });
    else context.warn('a primitive without positions was left out');
    for (const { name, uvSet } of (geometry && usual?.maps) ?? []) {
      if (part.material?.[name as MapName] && primitive.attributes[`TEXCOORD_${uvSet}`] === undefined)
        context.warn(`a primitive lacks the TEXCOORD_${uvSet} that its material reads, so one texel covers it`);
    }
  }
  await context.budget.run(placeParts(file, nodes, drawn, partsByMesh));
}

function* placeParts(
  file: OpenFile,
  nodes: readonly SceneNode[],
  drawn: readonly number[],
  partsByMesh: ReadonlyMap<number, Part[]>,
): Steps {
  const readInstances = createInstanceReader(file);
  const recenter = createRecenterer(file);
  const largestJoints = new Map<ArrayLike<number>, number>();
  let placed = 0;
  for (const index of drawn) {
    const [node, definition] = [nodes[index], file.json.nodes![index]];
    node.instances = yield* readInstances(definition);
    node.parts = partsByMesh.get(definition.mesh!)!.map((part) => ({ ...part }));
    if (++placed % 64 === 0 || node.parts.length > 64) yield;
    yield* recenter(node);
    if (!node.skin) continue;
    const jointCount = node.skin.joints.length;
    for (const { joints } of node.parts.map((part) => part.geometry)) {
      const largest = joints ? yield* once(largestJoints, joints, () => findLargest(joints)) : -1;
      if (largest >= jointCount)
        throw new RangeError(`joint ${largest} is out of range: the skin has ${jointCount} joints`);
    }
  }
}

function* findLargest(values: ArrayLike<number>): Steps<number> {
  let largest = 0;
  yield* inChunks(values.length, (first, end) => {
    for (let i = first; i < end; i++) if (values[i] > largest) largest = values[i];
  });
  return largest;
}
