// The positions, uvs, normals and colours of an OBJ file, and the indices into them.
import { ascii } from '../../common/bytes.js';
import type { Arena } from '../mesh/arena.js';
import { type FloatList, type IndexList, floatList, indexList } from '../mesh/number-list.js';
import { PositionList } from '../mesh/position-list.js';
import { quote } from '../messages.js';
import type { Scanner } from '../text/scanner.js';
import type { ReadContext } from '../types.js';

const NAMES = ['vertex', 'texture coordinate', 'normal'];
const MRGB = ascii('#MRGB');
const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

export class Pools {
  readonly positions: PositionList;
  readonly uvs: FloatList;
  readonly normals: FloatList;
  /** sRGB rgba, as far as the last vertex that has a colour. Alpha is 0 where there is none. */
  readonly colors: FloatList;
  /** The same from ZBrush's comments, as 0xffrrggbb or 0. */
  readonly paint: IndexList;
  /** The first vertex since the last face. */
  private runStart = 0;
  private readonly hasWarned = NAMES.map(() => false);
  /** An index may point ahead, so the largest into each pool is checked at the end. */
  private readonly largest = NAMES.map(() => ({ index: 0, line: 0 }));

  constructor(
    private readonly scanner: Scanner,
    private readonly context: ReadContext,
    readonly arena: Arena,
    private readonly finalSizes?: number[],
  ) {
    this.positions = new PositionList(arena);
    [this.uvs, this.normals, this.colors] = [floatList(arena), floatList(arena), floatList(arena)];
    this.paint = indexList(arena);
  }

  /** One more number is a weight, which only curves use; three more are a colour. */
  readVertex(): void {
    const { scanner, positions, colors } = this;
    positions.add(scanner.number(), scanner.number(), scanner.number());
    if (!scanner.hasWord()) return;
    const red = scanner.number();
    const green = scanner.hasWord() ? scanner.number() : 0;
    if (!scanner.hasWord()) return;
    colors.lengthen((positions.count - 1) * 4);
    colors.push(red);
    colors.push(green);
    colors.push(scanner.number());
    colors.push(Number.isFinite(red) ? 1 : 0);
  }

  readUv(): void {
    this.uvs.push(this.scanner.number());
    this.uvs.push(1 - (this.scanner.hasWord() ? this.scanner.number() : 0));
  }

  readNormal(): void {
    for (let i = 0; i < 3; i++) this.normals.push(this.scanner.number());
  }

  /** After an object's vertices, ZBrush gives each a mask and a colour in hexadecimal: `#MRGB mmrrggbb…`. */
  readComment(): void {
    const { scanner, paint } = this;
    if (!MRGB.every((byte) => scanner.accept(byte))) return;
    if (this.positions.count > this.runStart) paint.lengthen(this.runStart);
    const text = scanner.restBytes();
    for (let at = 0, digits = 0, value = 0; at < text.length; at++) {
      if (text[at] <= 32) continue;
      if (HEX_DIGITS[text[at]] < 0) return;
      value = (value << 4) | HEX_DIGITS[text[at]];
      if (++digits % 8 === 0) paint.push(value | 0xff000000);
    }
  }

  endRun(): void {
    this.runStart = this.positions.count;
  }

  /** From 0, or −1 if the corner has none. */
  readIndex(pool: number): number {
    const index = this.scanner.integer();
    if (index > 0) {
      if (pool > 0 && this.finalSizes && index > this.finalSizes[pool]) return this.leaveOut(pool, index);
      const largest = this.largest[pool];
      if (index > largest.index) {
        largest.index = index;
        largest.line = this.scanner.line;
      }
      return index - 1;
    }
    if (index < 0 && this.sizeOf(pool) + index >= 0) return this.sizeOf(pool) + index;
    // Some exporters write 0 for a missing uv or normal.
    if (pool > 0) return index < 0 ? this.leaveOut(pool, index) : -1;
    if (Number.isNaN(index)) throw this.scanner.error(`${quote(this.scanner.peekWord())} is not a vertex index`);
    throw this.outOfRange(index);
  }

  checkVertexIndices(): void {
    const [{ index, line }] = this.largest;
    this.scanner.line = line;
    if (index > this.positions.count) throw this.outOfRange(index);
  }

  lacksAttributes(): boolean {
    return this.largest.some(({ index }, pool) => index > this.sizeOf(pool));
  }

  sizes(): number[] {
    return NAMES.map((_, pool) => this.sizeOf(pool));
  }

  private sizeOf(pool: number): number {
    return pool === 0 ? this.positions.count : pool === 1 ? this.uvs.length / 2 : this.normals.length / 3;
  }

  private outOfRange(index: number): Error {
    const range = index === 0 ? 'indices start at 1' : `there are ${this.positions.count}`;
    return this.scanner.error(`vertex index ${index} is out of range: ${range}`);
  }

  private leaveOut(pool: number, index: number): number {
    const name = NAMES[pool];
    if (!this.hasWarned[pool])
      this.context.warn(`line ${this.scanner.line}: ${name} ${index} is not in the file; such faces have no ${name}s`);
    this.hasWarned[pool] = true;
    return -1;
  }
}
