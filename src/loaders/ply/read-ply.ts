import { type Material, SceneNode } from 'rastrum';
import { memoize } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { Arena } from '../mesh/arena.js';
import { markBackToBack } from '../mesh/back-to-back.js';
import { type Geometry, type Submesh, countCorners } from '../mesh/geometry.js';
import { makeParts } from '../mesh/make-part.js';
import { loadTexture, unquote } from '../mesh/named-files.js';
import { inAnyChunk } from '../steps.js';
import { transcode } from '../text/encoding.js';
import { Scanner } from '../text/scanner.js';
import type { ModelReader, ReadContext } from '../types.js';
import { readEdges, readFaces, readStrips } from './faces.js';
import { readHeader } from './header.js';
import { Records } from './records.js';
import { refuseCompressedSplats } from './splats.js';
import { readVertices } from './vertices.js';

const PRIMITIVE_READERS = new Map([
  ['face', readFaces],
  ['tristrips', readStrips],
  ['edge', readEdges],
]);

const hasAlpha = (colors: Float32Array): Steps<boolean> =>
  inAnyChunk(colors.length, (start, end) => {
    for (let i = start + 3; i < end; i += 4) if (colors[i] < 1) return true;
    return false;
  });

function* readElements(bytes: Uint8Array, context: ReadContext, arena: Arena) {
  const scanner = new Scanner(yield* transcode(bytes, context.budget));
  const header = yield* readHeader(scanner, arena);
  refuseCompressedSplats(header);
  const vertices = header.elements.find(({ name }) => name === 'vertex');
  if (!vertices?.count) throw new Error('the file has no vertices');

  // Faces need the positions, so any that come first are read in a second pass.
  const { position, line } = scanner;
  const before = header.elements.slice(0, header.elements.indexOf(vertices));
  let records = new Records(scanner, header, arena.scratch());
  for (const element of before) yield* records.forEach(element);
  const { points, origin, splats } = yield* readVertices(vertices, records, context);

  /** With the numbers of their textures. */
  const joined: [number, Geometry][] = [];
  for (const elements of [header.elements.slice(before.length + 1), before]) {
    for (const element of elements) {
      const read = element.count > 0 && PRIMITIVE_READERS.get(element.name);
      if (!read) yield* records.forEach(element);
      else
        for (const entry of yield* read(element, records, points, context))
          if (countCorners(entry[1]) > 0) joined.push(entry);
    }
    if (elements !== before && header.encoding === 'ascii' && scanner.seekWord())
      context.warn(`line ${scanner.line}: what follows the elements that the header counts was left out`);
    records = new Records(Object.assign(scanner, { position, line }), header, arena.scratch());
  }
  return { textures: header.textures, points, origin, splats, joined };
}

export const readPly: ModelReader = async (bytes, context) => {
  const { budget } = context;
  const arena = new Arena(budget);
  const { textures, points, origin, splats, joined } = await budget.run(readElements(bytes, context, arena));
  const scene = new SceneNode({ translation: origin });
  if (joined.length === 0) {
    if (splats) scene.parts.push(splats.finish(points.positions));
    else joined.push([0, points]);
  }

  const load = memoize((number: number) => loadTexture([unquote(textures[number])], context));
  const submeshes: Submesh[] = [];
  for (const [number, geometry] of joined) {
    await budget.pause();
    const material: Material = {};
    const texture = geometry.uvs && number < textures.length && context.maps !== 'none' && (await load(number));
    if (texture) {
      material.colorMap = { texture };
      // Scans carry the same colours in both, and their product would be too dark.
      geometry.colors = undefined;
    }
    if (geometry.colors && (await budget.run(hasAlpha(geometry.colors)))) material.alphaMode = 'blend';
    submeshes.push({ geometry, material });
  }
  await budget.run(markBackToBack(submeshes, arena));
  for (const submesh of submeshes) scene.parts.push(...(await budget.run(makeParts(submesh, context))));
  return { scene, animations: [] };
};
