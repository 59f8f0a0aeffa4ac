import { createTextDecoder } from '../../realm.js';
import { SceneNode } from 'rastrum';
import { hasBinaryStlLength } from '../detect-format.js';
import { makePart } from '../mesh/make-part.js';
import { toAsciiCompatible } from '../text/encoding.js';
import type { ModelReader } from '../types.js';
import { readAsciiStl } from './ascii.js';
import { readBinaryStl } from './binary.js';

/** Binary files may begin with "solid" too, but the top byte of their count is one that text does not hold. */
function asText(bytes: Uint8Array): Uint8Array | undefined {
  if (hasBinaryStlLength(bytes)) return undefined;
  const head = toAsciiCompatible(bytes.subarray(0, 1024));
  if (head.subarray(80, 134).some((byte) => byte < 9)) return undefined;
  const isText = /^\s*solid|^\s*facet\s/im.test(createTextDecoder().decode(head.slice()));
  return isText ? toAsciiCompatible(bytes) : undefined;
}

/** The file's normals are often zero or wrong, so they are not read: each facet is shaded by its own plane. */
export const readStl: ModelReader = async (bytes, context) => {
  const text = asText(bytes);
  const solids = text ? readAsciiStl(text) : [readBinaryStl(bytes, context)];
  const children = solids
    .filter(({ geometry }) => geometry.positions.length > 0)
    .map(({ geometry, ...node }) => new SceneNode({ ...node, parts: [makePart(geometry, context)] }));
  if (children.length === 0) throw new Error('the file has no triangles');
  return { scene: new SceneNode({ children }), animations: [] };
};
