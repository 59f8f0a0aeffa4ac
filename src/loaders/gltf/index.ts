import { isError } from '../../realm.js';
import type { ModelReader, ReadContext } from '../types.js';
import { readClip } from './animations.js';
import { checkReferences } from './check-references.js';
import { checkSizes } from './check-sizes.js';
import { readContainer } from './container.js';
import { checkExtensions, readDocument } from './document.js';
import { chooseScene, readNodes } from './nodes.js';
import { addParts } from './parts.js';
import { readBuffers } from './resources.js';
import { createTextureReader } from './textures.js';
import { nameVariants } from './variants.js';

/** Reads glTF 2.0, as .gltf or .glb. */
export const readGltf: ModelReader = (bytes, context) => read(bytes, context).catch(explainDamage);

async function read(bytes: Uint8Array, context: ReadContext): ReturnType<ModelReader> {
  const container = readContainer(bytes);
  const { json } = container;
  checkExtensions(json, context);
  checkReferences(json);
  const buffers = await readBuffers(container, context);
  checkSizes(json, buffers);
  const document = await readDocument(json, buffers);

  const nodes = readNodes(json, document);
  const scene = chooseScene(json, [...nodes.values()], context.scene);
  const shown = new Set(scene.traverse());
  const shownNodes = [...nodes].filter(([, node]) => shown.has(node));
  const variants = nameVariants(document);
  const wanted = new Map([...variants].filter(([, name]) => context.variants?.includes(name) ?? true));
  await addParts(shownNodes, wanted, createTextureReader(json, document, buffers, context), context);
  const animations = document.getRoot().listAnimations();
  return {
    scene,
    animations: animations.map((animation) => readClip(animation, (node) => nodes.get(node)!)),
    variants: [...variants.values()],
  };
}

/** A field of the wrong type, or compressed data that is damaged, surfaces as one of the engine's own errors. */
function explainDamage(cause: unknown): never {
  if (isError(cause) && cause.name !== 'TypeError' && cause.name !== 'RuntimeError') throw cause;
  const reason = isError(cause) ? cause.message : String(cause);
  throw new Error(`the glTF file is damaged: ${reason}`, { cause });
}
