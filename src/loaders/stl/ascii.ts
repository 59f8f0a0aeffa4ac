import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import type { Geometry } from '../mesh/geometry.js';
import { PART_BYTES } from '../mesh/make-part.js';
import { PositionList } from '../mesh/position-list.js';
import { quote } from '../messages.js';
import { Scanner } from '../text/scanner.js';

export interface Solid {
  name?: string;
  translation?: number[];
  geometry: Geometry;
}

export function* readAsciiStl(bytes: Uint8Array, arena: Arena): Steps<Solid[]> {
  const scanner = new Scanner(bytes);
  const solids: Solid[] = [];
  let name = '';
  let positions = new PositionList(arena);
  let facetStart: number | undefined;
  let isOpen = false;

  const coordinate = (): number => (scanner.seekWord(), scanner.number());
  function endFacet(): void {
    const corners = positions.count - (facetStart ?? positions.count - 3);
    if (corners !== 3) throw scanner.error(`a facet has ${corners} vertices, not 3`);
    facetStart = undefined;
  }
  function endSolid(): void {
    endFacet();
    if (positions.count === 0) return;
    const geometry: Geometry = { mode: 'triangles', positions: positions.view() };
    arena.take(PART_BYTES + name.length * 2);
    checkLimit('parts', solids.push({ name, translation: positions.origin, geometry }));
    positions = new PositionList(arena);
  }

  function readStatement(keyword: string): void {
    switch (keyword) {
      case 'vertex':
        if (facetStart === undefined) throw scanner.error('a vertex is outside any facet');
        positions.add(coordinate(), coordinate(), coordinate());
        break;
      case 'facet':
        endFacet();
        facetStart = positions.count;
        isOpen = true;
        break;
      case 'normal':
        for (let axis = 0; axis < 3 && scanner.hasWord(); axis++) scanner.keyword();
        break;
      case 'endfacet':
        endFacet();
        break;
      case 'outer':
      case 'loop':
      case 'endloop':
        break;
      case 'color':
        scanner.nextLine();
        break;
      case 'solid':
      case 'endsolid':
        endSolid();
        name = scanner.name();
        isOpen = keyword === 'solid';
        break;
      case 'end': // Some exporters write "end facet" and "end solid".
        if (scanner.keyword() !== 'solid') break;
        scanner.nextLine();
        isOpen = false;
        break;
      default:
        if (!isOpen) scanner.nextLine();
        else throw scanner.error(scanner.atEnd ? 'the file is truncated' : `${quote(keyword)} is not an STL keyword`);
    }
  }
  function readSlice(end: number): void {
    while (scanner.position < end) {
      if (scanner.hasWord()) readStatement(scanner.keyword());
      else scanner.nextLine();
    }
  }

  for (; !scanner.atEnd; yield) readSlice(scanner.startSlice());
  if (isOpen) throw scanner.error('the file is truncated: it ends before "endsolid"');
  endSolid();
  return solids;
}
