// Reads an OBJ file's statements into vertex pools and batches of elements.
import { quote } from '../cause.js';
import { checkLimit } from '../file-limits.js';
import type { Geometry } from '../mesh/make-part.js';
import { floatList, indexList, type FloatList, type IndexList } from '../mesh/number-list.js';
import { PositionList } from '../mesh/position-list.js';
import { readingsOf } from '../text/encoding.js';
import type { Scanner } from '../text/scanner.js';
import type { ReadContext } from '../types.js';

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
}

const SLASH = 47;
const POOLS = ['vertex', 'texture coordinate', 'normal'];

export class ObjParser {
  readonly positions = new PositionList();
  readonly uvs = floatList();
  readonly normals = floatList();
  /** sRGB rgba, as far as the last vertex that has a colour. Red is NaN where there is none. */
  readonly colors = floatList();
  readonly batches = new Map<string, Batch>();
  /** For each `mtllib`, the ways to read its name. */
  readonly libraries: string[][] = [];
  private group = '';
  private material: string | undefined;
  private smoothingGroup = 0;
  private batch: Batch | undefined;
  private readonly element: number[] = [];
  /** An index may point ahead, so the largest into each pool is checked at the end. */
  private readonly largest = POOLS.map(() => ({ index: 0, line: 0 }));

  constructor(
    private readonly scanner: Scanner,
    private readonly context: ReadContext,
  ) {}

  parse(): this {
    const { scanner } = this;
    for (; scanner.seekWord(); scanner.nextLine()) this.readStatement(scanner.keyword());
    this.largest.forEach(({ index, line }, pool) => {
      scanner.line = line;
      if (index > this.poolSize(pool)) throw this.outOfRange(pool, index);
    });
    return this;
  }

  private readStatement(keyword: string): void {
    const { scanner } = this;
    switch (keyword) {
      case 'v':
        return this.readVertex();
      case 'f':
      case 'fo':
        return this.readElement('triangles');
      case 'vt':
        this.uvs.push(scanner.number());
        return this.uvs.push(1 - (scanner.hasWord() ? scanner.number() : 0));
      case 'vn':
        return this.readTriple(this.normals);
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
        return void this.libraries.push([...readingsOf(scanner.restBytes())]);
      case 'curv':
      case 'surf':
        return this.context.warn('free-form curves and surfaces were left out');
      default:
        if (/^(?:v[nt]?|f)[-+.,;\d]/.test(keyword))
          throw scanner.error(`${quote(keyword)} needs spaces between its parts`);
    }
  }

  private readTriple(list: FloatList): void {
    for (let i = 0; i < 3; i++) list.push(this.scanner.number());
  }

  /** One more number is a weight, which only curves use; three more are a colour. */
  private readVertex(): void {
    const { scanner, positions, colors, element: extras } = this;
    positions.add(scanner.number(), scanner.number(), scanner.number());
    let count = 0;
    while (count < 3 && scanner.hasWord()) extras[count++] = scanner.number();
    if (count < 3) return;
    while (colors.length < (positions.count - 1) * 4) colors.push(NaN);
    for (let i = 0; i < 4; i++) colors.push(i < 3 ? extras[i] : 1);
  }

  private poolSize(pool: number): number {
    return pool === 0 ? this.positions.count : pool === 1 ? this.uvs.length / 2 : this.normals.length / 3;
  }

  private outOfRange(pool: number, index: number): Error {
    const range = index === 0 ? 'indices start at 1' : `there are ${this.poolSize(pool)}`;
    return this.scanner.error(`${POOLS[pool]} index ${index} is out of range: ${range}`);
  }

  /** From 0, or −1 if the corner has none. */
  private readIndex(pool: number): number {
    const index = this.scanner.integer();
    if (index > 0) {
      const largest = this.largest[pool];
      if (index > largest.index) {
        largest.index = index;
        largest.line = this.scanner.line;
      }
      return index - 1;
    }
    if (index < 0 && this.poolSize(pool) + index >= 0) return this.poolSize(pool) + index;
    // Some exporters write 0 for a missing uv or normal.
    if (pool > 0 && !(index < 0)) return -1;
    if (Number.isNaN(index)) throw this.scanner.error(`${quote(this.scanner.peekWord())} is not a vertex index`);
    throw this.outOfRange(pool, index);
  }

  private readElement(mode: Batch['mode']): void {
    const { scanner, element } = this;
    let size = 0;
    let hasUvs = true;
    let hasNormals = true;
    for (; scanner.hasWord(); size++) {
      element[size * 3] = this.readIndex(0);
      if ((element[size * 3 + 1] = scanner.accept(SLASH) ? this.readIndex(1) : -1) < 0) hasUvs = false;
      if ((element[size * 3 + 2] = scanner.accept(SLASH) ? this.readIndex(2) : -1) < 0) hasNormals = false;
      if (size > 3) checkLimit(mode === 'triangles' ? 'corners in one face' : 'vertices', size + 1);
    }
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
    this.batch = this.batches.get(key) ?? {
      group,
      material,
      mode,
      hasUvs,
      normals,
      sizes: indexList(),
      corners: indexList(),
    };
    checkLimit('parts', this.batches.set(key, this.batch).size);
    return this.batch;
  }
}
