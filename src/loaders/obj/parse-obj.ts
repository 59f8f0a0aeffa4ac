// Reads an OBJ file's statements into vertex pools and batches of elements.
import { remembered } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import type { Geometry } from '../mesh/geometry.js';
import { PART_BYTES } from '../mesh/make-part.js';
import { statementOf } from '../mesh/named-files.js';
import { type IndexList, indexList } from '../mesh/number-list.js';
import { quote } from '../messages.js';
import { Scanner } from '../text/scanner.js';
import type { ReadContext } from '../types.js';
import { MtlParser } from './parse-mtl.js';
import { Pools } from './pools.js';

/** The elements of one group and material that have the same attributes. */
export interface Batch {
  group: string;
  material: string | undefined;
  mode: Geometry['mode'];
  hasUvs: boolean;
  normals: 'none' | 'given' | 'smooth';
  /** The number of corners of each element. */
  sizes: IndexList;
  /** For each corner: its position, its uv if it has one, and its normal or smoothing group if it has one. */
  corners: IndexList;
  /** Holds those two. */
  arena: Arena;
}

const SLASH = 47;
/** Longer `l` and `p` statements are read in pieces. */
const PIECE = 4096;

export class ObjParser {
  readonly pools: Pools;
  readonly batches = new Map<string, Batch>();
  /** For each `mtllib`, the ways to read its name. */
  readonly libraries = new Set<string>();
  /** The materials that are written in the file itself. */
  readonly inline: MtlParser;
  private readonly scanner: Scanner;
  private group = '';
  private material: string | undefined;
  private smoothingGroup = 0;
  private batch: Batch | undefined;
  private readonly element: number[] = [];
  private unfinished: Batch['mode'] | undefined;

  /** `poolSizes` are those of an earlier reading. */
  constructor(
    text: Uint8Array,
    private readonly context: ReadContext,
    private readonly arena: Arena,
    poolSizes?: number[],
  ) {
    this.scanner = new Scanner(text, true);
    this.pools = new Pools(this.scanner, context, arena.scratch(), poolSizes);
    this.inline = new MtlParser(this.scanner, '', (cause) => context.warn(cause), arena);
  }

  *parse(): Steps<this> {
    for (; !this.scanner.atEnd; yield) this.readSlice(this.scanner.startSlice());
    this.pools.checkVertexIndices();
    return this;
  }

  private readSlice(end: number): void {
    const { scanner } = this;
    while (scanner.position < end) {
      if (this.unfinished) this.readElement(this.unfinished);
      else if (scanner.hasWord()) this.readStatement(scanner.keyword());
      else this.pools.readComment();
      if (!this.unfinished) scanner.nextLine();
    }
  }

  private readStatement(keyword: string): void {
    const { scanner, pools } = this;
    switch (keyword) {
      case 'v':
        return pools.readVertex();
      case 'f':
      case 'fo':
        return this.readElement('triangles');
      case 'vt':
        return pools.readUv();
      case 'vn':
        return pools.readNormal();
      case 'l':
        return this.readElement('lines');
      case 'p':
        return this.readElement('points');
      case 'o':
      case 'g':
        this.group = scanner.name();
        this.batch = undefined;
        return;
      case 'usemtl':
        this.material = scanner.name();
        this.batch = undefined;
        return;
      case 's': {
        const word = scanner.keyword();
        this.smoothingGroup = word === 'on' ? 1 : Number(word) >>> 0;
        return;
      }
      case 'mtllib':
        return void checkLimit('material libraries', this.libraries.add(statementOf(scanner, this.arena)).size);
      case 'curv':
      case 'surf':
        return this.context.warn('free-form curves and surfaces were left out');
      default:
        if (/^(?:v[nt]?|f)[-+.,;\d]/.test(keyword))
          throw scanner.error(`${quote(keyword)} needs spaces between its parts`);
        this.inline.readStatement(keyword);
    }
  }

  private readElement(mode: Batch['mode']): void {
    const { scanner, pools, element } = this;
    // A line goes on from the last corner of the piece before.
    let size = this.unfinished === 'lines' ? 1 : 0;
    if (size > 0) element.copyWithin(0, (PIECE - 1) * 3, PIECE * 3);
    let hasUvs = size === 0 || element[1] >= 0;
    let hasNormals = size === 0 || element[2] >= 0;
    for (; scanner.hasWord() && (mode === 'triangles' || size < PIECE); size++) {
      element[size * 3] = pools.readIndex(0);
      if ((element[size * 3 + 1] = scanner.accept(SLASH) ? pools.readIndex(1) : -1) < 0) hasUvs = false;
      if ((element[size * 3 + 2] = scanner.accept(SLASH) ? pools.readIndex(2) : -1) < 0) hasNormals = false;
      if (size > 3) checkLimit('corners in one face', size + 1);
    }
    this.unfinished = size === PIECE && scanner.hasWord() ? mode : undefined;
    pools.endRun();
    if (mode === 'triangles' && size < 3) {
      if (scanner.atEnd) throw scanner.error('the file is truncated');
      return this.context.warn(`line ${scanner.line}: a face with fewer than 3 vertices was left out`);
    }

    const normals = hasNormals ? 'given' : this.smoothingGroup && mode === 'triangles' ? 'smooth' : 'none';
    const { sizes, corners } = this.batchFor(mode, hasUvs, normals);
    sizes.push(size);
    for (let i = 0; i < size * 3; i += 3) {
      corners.push(element[i]);
      if (hasUvs) corners.push(element[i + 1]);
      if (normals !== 'none') corners.push(hasNormals ? element[i + 2] : this.smoothingGroup);
    }
  }

  private batchFor(mode: Batch['mode'], hasUvs: boolean, normals: Batch['normals']): Batch {
    const { batch, group, material } = this;
    if (batch?.mode === mode && batch.hasUvs === hasUvs && batch.normals === normals) return batch;
    const key = [group, material, mode, hasUvs, normals].join('\n');
    return (this.batch = remembered(this.batches, key, () => {
      checkLimit('parts', this.batches.size + 1);
      this.arena.take(PART_BYTES + key.length * 4);
      const arena = this.arena.scratch();
      return { group, material, mode, hasUvs, normals, sizes: indexList(arena), corners: indexList(arena), arena };
    }));
  }
}

/** An index may point ahead, so which faces name uvs or normals that are not there shows only in a second reading. */
export function* parseObj(text: Uint8Array, context: ReadContext, arena: Arena): Steps<ObjParser> {
  let file = yield* new ObjParser(text, context, arena).parse();
  if (!file.pools.lacksAttributes()) return file;
  const sizes = file.pools.sizes();
  for (const { arena: used } of [...file.batches.values(), file.pools, { arena }]) used.giveBack();
  file = new ObjParser(text, context, arena, sizes);
  return yield* file.parse();
}
