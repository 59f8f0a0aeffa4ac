import { SceneNode, type Material } from 'rastrum';
import { makePart, type Geometry } from '../mesh/make-part.js';
import { loadTexture, unquote } from '../mesh/named-files.js';
import { toAsciiCompatible } from '../text/encoding.js';
import { Scanner } from '../text/scanner.js';
import type { ModelReader, ReadContext } from '../types.js';
import { readEdges, readFaces, readStrips } from './faces.js';
import { readHeader } from './header.js';
import { Records } from './records.js';
import { readVertices } from './vertices.js';

const JOIN_READERS = new Map([
  ['face', readFaces],
  ['tristrips', readStrips],
  ['edge', readEdges],
]);

async function materialFor(
  { colors, uvs }: Geometry,
  paths: string[] | undefined,
  context: ReadContext,
): Promise<Material> {
  const material: Material = {};
  for (let i = 3; colors && i < colors.length && !material.alphaMode; i += 4)
    if (colors[i] < 1) material.alphaMode = 'blend';
  const texture = uvs && paths && context.maps !== 'none' && (await loadTexture(paths.map(unquote), context));
  if (texture) material.colorMap = { texture };
  return material;
}

export const readPly: ModelReader = async (bytes, context) => {
  const text = toAsciiCompatible(bytes);
  const scanner = new Scanner(text);
  const header = readHeader(scanner);
  const vertices = header.elements.find(({ name }) => name === 'vertex');
  if (!vertices?.count) throw new Error('the file has no vertices');

  // Faces need the positions, so any that come first are read in a second pass.
  const { position, line } = scanner;
  const before = header.elements.slice(0, header.elements.indexOf(vertices));
  let records = new Records(scanner, header);
  for (const element of before) records.forEach(element, () => {});
  const { points, origin } = readVertices(vertices, records);

  const joined: [number, Geometry][] = [];
  for (const elements of [header.elements.slice(before.length + 1), before]) {
    for (const element of elements) {
      const read = element.count > 0 && JOIN_READERS.get(element.name);
      if (read) for (const entry of read(element, records, points)) joined.push(entry);
      else records.forEach(element, () => {});
    }
    if (elements !== before && header.encoding === 'ascii' && scanner.seekWord())
      context.warn(`line ${scanner.line}: what follows the elements that the header counts was left out`);
    records = new Records(Object.assign(scanner, { position, line }), header);
  }

  const drawn = joined.filter(([, { indices, positions }]) => (indices ?? positions).length > 0);
  if (drawn.length === 0) drawn.push([0, points]);
  const scene = new SceneNode({ translation: origin });
  for (const [texture, geometry] of drawn) {
    const material = await materialFor(geometry, header.textures[texture], context);
    // Scans carry the same colours in both, and their product would be too dark.
    if (material.colorMap) geometry.colors = undefined;
    scene.parts.push(makePart(geometry, context, material));
  }
  return { scene, animations: [] };
};
