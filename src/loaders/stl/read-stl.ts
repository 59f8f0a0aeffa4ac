import { SceneNode } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { hasBinaryStlLength } from '../detect-format.js';
import { Arena } from '../mesh/arena.js';
import { markBackToBack } from '../mesh/back-to-back.js';
import { makeParts } from '../mesh/make-part.js';
import { toAsciiCompatible, transcode } from '../text/encoding.js';
import type { ModelReader, ReadContext } from '../types.js';
import { readAsciiStl } from './ascii.js';
import { readBinaryStl } from './binary.js';

/** Binary files may begin with "solid" too, but the top byte of their count is one that text does not hold. */
function isText(bytes: Uint8Array): boolean {
  if (hasBinaryStlLength(bytes)) return false;
  const head = toAsciiCompatible(bytes.subarray(0, 1024));
  if (head.subarray(80, 134).some((byte) => byte < 9)) return false;
  return /^\s*solid|^\s*facet\s/im.test(new TextDecoder().decode(head.slice()));
}

function* readScene(bytes: Uint8Array, context: ReadContext): Steps<SceneNode> {
  const arena = new Arena(context.budget);
  const solids = isText(bytes)
    ? yield* readAsciiStl(yield* transcode(bytes, context.budget), arena)
    : [yield* readBinaryStl(bytes, context, arena)];
  const scene = new SceneNode();
  for (const { geometry, ...node } of solids) {
    if (geometry.positions.length === 0) continue;
    const submesh = { geometry, material: {} };
    yield* markBackToBack([submesh], arena);
    scene.add(new SceneNode({ ...node, parts: yield* makeParts(submesh, context) }));
  }
  if (scene.children.length === 0) throw new Error('the file has no triangles');
  return scene;
}

/** The file's normals are often zero or wrong, so they are not read: each facet is shaded by its own plane. */
export const readStl: ModelReader = async (bytes, context) => ({
  scene: await context.budget.run(readScene(bytes, context)),
  animations: [],
});
