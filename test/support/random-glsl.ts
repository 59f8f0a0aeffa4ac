// Random shaders whose every result is defined and exact: integers wrap, and floats stay small multiples of ¼.
import type { Random } from '../../bench/shapes.js';
import type { Probe } from './probes.js';

const GLOBALS = `
struct Item { int weight; ivec2 place; };
int a, b, c, list[4];
uint u;
bool flag;
ivec4 v;
vec3 p;
mat2 m;
Item items[2];
int nextInt() { return int(nextBits() % 41u) - 20; }`;

/** Of `TEXTURE`, whose texels both give exactly. */
const LOOK_UPS = `
uniform sampler2D map;
ivec4 fetched(int at) { return ivec4(texelFetch(map, ivec2(at & 3, (at >> 2) & 3), 0) * 255.0 + 0.5); }
ivec4 sampled(int at) { return ivec4(textureLod(map, (vec2(at & 3, (at >> 3) & 3) + 0.5) / 4.0, 0.0) * 255.0 + 0.5); }`;
const TEXTURE: Probe['texture'] = {
  width: 4,
  height: 4,
  data: Uint8Array.from({ length: 64 }, (_, i) => i * 37),
  minFilter: 'nearest',
  magFilter: 'nearest',
};

const INTEGERS = ['a', 'b', 'c', 'v.x', 'v.y', 'v.z', 'v.w', 'list[0]', 'list[1]', 'list[2]', 'list[3]'];
const FIELDS = [0, 1].flatMap((i) => ['weight', 'place.x', 'place.y'].map((field) => `items[${i}].${field}`));
const FLOATS = ['p.x', 'p.y', 'p.z', 'm[0].x', 'm[0].y', 'm[1].x', 'm[1].y'];
const OUTPUTS = [...INTEGERS, ...FIELDS, 'u', 'flag', ...FLOATS.map((name) => `int(${name} * 4.0)`)];

const START = [
  ...[...INTEGERS, ...FIELDS].map((name) => `${name} = nextInt();`),
  ...FLOATS.map((name) => `${name} = float(nextInt()) / 4.0;`),
  'u = nextBits(); flag = nextInt() > 0;',
].join('\n');

interface Scope {
  depth: number;
  /** Integers that may be read but not written. */
  counters: string[];
  /** The statements that may leave it. */
  exits: string[];
  functions: string[];
  isInSwitch?: boolean;
}

class Writer {
  private names = 0;

  constructor(
    private readonly next: Random,
    private readonly looksUp: boolean,
  ) {}

  private below(count: number): number {
    return Math.floor(this.next() * count);
  }

  private pick<Item>(...items: Item[]): Item {
    return items[this.below(items.length)];
  }

  private oneOf(...forms: (() => string)[]): string {
    return this.pick(...forms)();
  }

  private swizzle(length: number, from = 'xyzw'): string {
    const letters = [...from];
    return Array.from({ length }, () => letters.splice(this.below(letters.length), 1)[0]).join('');
  }

  private place(scope: Scope): string {
    const index = (mask: number) => `${this.int(scope, 0)} & ${mask}`;
    return this.oneOf(
      () => this.pick(...INTEGERS, ...FIELDS),
      () => this.pick('a', 'b', 'c'),
      () => `${this.pick('list', 'v')}[${index(3)}]`,
      () => `items[${index(1)}].${this.pick('weight', `place[${index(1)}]`)}`,
    );
  }

  int(scope: Scope, depth = 2): string {
    if (depth <= 0) return this.pick(...INTEGERS, ...scope.counters, ...scope.counters, `${this.below(9)}`);
    const int = () => this.int(scope, depth - 1);
    if (this.looksUp && this.below(4) === 0) return `${this.pick('fetched', 'sampled')}(${int()}).${this.swizzle(1)}`;
    return this.oneOf(
      () => this.place(scope),
      () => `(${int()} ${this.pick('+', '-', '*', '&', '|', '^')} ${int()})`,
      () => `(${int()} ${this.pick('+', '-', '*')} ${int()} ${this.pick('*', '&', '|', '^')} ${int()})`,
      () => `((${int()} & 0xfffff) ${this.pick('/', '%')} ((${int()} & 15) + 1))`,
      () => `(${int()} ${this.pick('<<', '>>')} (${int()} & 7))`,
      () => `int(u ${this.pick('>>', '/', '%', '*')} (uint(${int()}) % 31u + 1u))`,
      () => `${this.pick('-', '~', 'sign')}(${int()})`,
      () => `${this.pick('min', 'max')}(${int()}, ${int()})`,
      () => `(${this.bool(scope, depth - 1)} ? ${int()} : ${int()})`,
      () => `${this.vector(scope, depth - 1)}.${this.swizzle(1)}`,
      () => `int(${this.floats(scope)}.${this.swizzle(1, 'xyz')})`,
    );
  }

  private vector(scope: Scope, depth: number): string {
    if (depth <= 0) return this.pick(`v.${this.swizzle(4)}`, 'ivec4(items[0].place, a, b)', 'ivec4(p, flag)');
    const vector = () => this.vector(scope, depth - 1);
    return this.oneOf(
      () => `(${vector()} ${this.pick('+', '-', '*', '^')} ${this.pick(vector(), this.int(scope, depth - 1))})`,
      () => `ivec4(${this.pick('lessThan', 'equal')}(${vector()}, ${vector()}))`,
    );
  }

  private floats(scope: Scope): string {
    const small = `vec3(${this.vector(scope, 0)} & 7)`;
    const formula = this.pick(`p * ${small}`, `cross(p, ${small})`, `vec3(m * p.zx, dot(p, p))`, `p.zxy - ${small}`);
    return `(mod(floor((${formula}) * 4.0), 64.0) / 4.0 - 8.0)`;
  }

  private bool(scope: Scope, depth = 2): string {
    const comparison = () => `(${this.int(scope, depth - 1)} ${this.pick('<', '>', '<=', '>=')} ${this.int(scope, 0)})`;
    if (depth <= 0) return this.pick('flag', 'p.x < p.y', 'u > 0x80000000u', `(${this.int(scope, 0)} & 1) == 0`);
    return this.oneOf(
      comparison,
      comparison,
      () => `((${this.bool(scope, depth - 1)}) ${this.pick('&&', '||', '^^', '!=')} !(${this.bool(scope, depth - 1)}))`,
      () => `${this.pick('any', 'all')}(bvec2(${this.vector(scope, depth - 1)} & 1))`,
    );
  }

  private assignment(scope: Scope): string {
    return this.oneOf(
      () => `${this.place(scope)} ${this.pick('=', '+=', '-=', '^=')} ${this.int(scope)};`,
      () => `${this.place(scope)} ${this.pick('=', '+=', '*=', '|=')} ${this.int(scope)};`,
      () => `${this.place(scope)}${this.pick('++', '--')};`,
      () => `v.${this.swizzle(2)} += ${this.vector(scope, 2)}.${this.swizzle(2)};`,
      () => `items[${this.int(scope, 1)} & 1] = Item(${this.int(scope, 1)}, items[a & 1].place.yx);`,
      () => `p.${this.swizzle(3, 'xyz')} = ${this.floats(scope)};`,
      () => `m[${this.int(scope, 1)} & 1] = ${this.floats(scope)}.xz;`,
      () => `u = u * 31u + uint(${this.int(scope)});`,
      () => `flag = (${this.bool(scope, 1)}) ${this.pick('&&', '||')} (++u & 1u) == 0u;`,
      () => `c += (${this.bool(scope, 1)}) ? a++ : --b;`,
    );
  }

  private loop(scope: Scope): string {
    const i = `i${this.names++}`;
    const limit = this.pick(`${1 + this.below(3)}`, `(${this.int(scope, 1)} & 3)`);
    const exits = [...scope.exits, 'break;', 'continue;'];
    const body = this.block({ ...scope, counters: [...scope.counters, i], exits });
    return this.pick(
      `for (int ${i} = 0; ${i} < ${limit}; ${i}++) ${body}`,
      `int ${i} = 0; while (${i}++ < ${limit}) ${body}`,
      `int ${i} = 0; do { ${i}++; ${body} } while (${i} < ${limit});`,
    );
  }

  private statement(scope: Scope): string {
    const simple = [() => this.assignment(scope), () => this.assignment(scope)];
    if (scope.exits.length > 0) simple.push(() => `if (${this.bool(scope, 1)}) ${this.pick(...scope.exits)}`);
    if (scope.functions.length > 0) {
      const call = () => `${this.pick(...scope.functions)}(${this.int(scope, 1)}, both)`;
      simple.push(() => `{ int both = b; int got = ${call()}; b = both; c ^= got; }`);
    }
    if (scope.depth <= 0) return this.oneOf(...simple);
    // Mesa 22 can get a `continue` out of two switches wrong.
    const exits = [...scope.exits.filter((exit) => !scope.isInSwitch || exit !== 'continue;'), 'break;'];
    const section = (label: string) =>
      `${label}: ${this.block({ ...scope, exits, isInSwitch: true }, 1)} ${this.pick('break;', '')}`;
    const labels = this.pick(['case 0', 'case 2', 'default'], ['case 3', 'default', 'case 1'], ['case 1', 'case 2']);
    return this.oneOf(
      () => this.oneOf(...simple),
      () => `if (${this.bool(scope)}) ${this.block(scope)}`,
      () => `if (${this.bool(scope)}) ${this.block(scope)} else ${this.block(scope, 1)}`,
      () => this.loop(scope),
      () => `switch (${this.int(scope, 1)} & 3) {\n${labels.map(section).join('\n')}\n}`,
    );
  }

  block(scope: Scope, length = 2): string {
    const inner = { ...scope, depth: scope.depth - 1 };
    return `{\n${Array.from({ length }, () => this.statement(inner)).join('\n')}\n}`;
  }
}

/** `depth` is how deep statements nest: at 1, there are only expressions. */
export function randomProbe(next: Random, depth: number, length: number, looksUp = false): Probe {
  const writer = new Writer(next, looksUp);
  const inHelper: Scope = { depth: 2, counters: ['x', 'y'], exits: ['return y++;'], functions: [] };
  const source = `${GLOBALS}${looksUp ? LOOK_UPS : ''}
int helper(int x, inout int y) {
${writer.block(inHelper)}
y += ${writer.int(inHelper)};
return x - y;
}
void probe() {
${START}
${writer.block({ depth, counters: [], exits: [], functions: depth > 1 ? ['helper'] : [] }, length)}
${OUTPUTS.map((output) => `emit(${output});`).join(' ')}
}`;
  return { source, count: OUTPUTS.length, texture: looksUp ? TEXTURE : undefined };
}
