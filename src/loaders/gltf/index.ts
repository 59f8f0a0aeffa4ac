import type { Steps } from '../../common/pace.js';
import { isError } from '../../common/realm.js';
import type { ModelReader, ReadContext } from '../types.js';
import { Accessors } from './accessors.js';
import { readClips } from './animations.js';
import { checkReferences } from './check-references.js';
import { checkSizes } from './check-sizes.js';
import { readContainer } from './container.js';
import { checkExtensions } from './extensions.js';
import { LimitCounter } from './limits.js';
import { nameVariants } from './materials/variants.js';
import { readNodes } from './nodes.js';
import { addParts } from './parts.js';
import { createViewReader, readBuffers } from './resources.js';
import { chooseScene, countScene } from './scene.js';

/** Reads glTF 2.0, as .gltf or .glb. */
export const readGltf: ModelReader = (bytes, context) => read(bytes, context).catch(explainDamage);

async function read(bytes: Uint8Array, context: ReadContext): ReturnType<ModelReader> {
  const run = <Result>(steps: Steps<Result>) => context.budget.run(steps);
  const limits = new LimitCounter(context.budget);
  const container = await run(readContainer(bytes, limits));
  const { json } = container;
  await run(checkExtensions(json, context));
  await run(checkReferences(json));
  const choice = await run(chooseScene(json, context.scene, limits));
  const buffers = await readBuffers(container, context);
  await run(checkSizes(json, buffers));
  const targetCounts = await run(countScene(json, choice, limits));

  const readView = await createViewReader(json, buffers, limits);
  const file = { json, readView, accessors: new Accessors(json, readView, limits), limits, context };
  const { nodes, scene } = await run(readNodes(file, choice, targetCounts));
  const variants = await run(nameVariants(json));
  const wanted = context.variants
    ? variants.map((name) => (context.variants?.includes(name) ? name : undefined))
    : variants;
  await addParts(file, nodes, choice.drawn, wanted);
  return { scene, animations: await run(readClips(file, nodes)), variants };
}

/** A field of the wrong type, or compressed data that is damaged, surfaces as one of the engine's own errors. */
function explainDamage(cause: unknown): never {
  if (isError(cause) && cause.name !== 'TypeError' && cause.name !== 'RuntimeError') throw cause;
  const reason = isError(cause) ? cause.message : String(cause);
  throw new Error(`the glTF file is damaged: ${reason}`, { cause });
}
