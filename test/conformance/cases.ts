// Reads the `.test` files in which dEQP keeps its shader cases.

export interface Value {
  role: 'input' | 'output' | 'uniform';
  type: string;
  /** A uniform's name may be a path into a struct. */
  name: string;
  /** The components for each draw. A single row serves every draw. */
  rows: number[][];
}

export interface ShaderCase {
  /** The groups and the case, joined by dots. */
  name: string;
  expectation: 'draws' | 'builds' | 'refused';
  version: string;
  values: Value[];
  /** `both` is tried as each stage in turn. */
  sources: Partial<Record<'both' | 'vertex' | 'fragment', string>>;
}

const TOKEN = /#.*|""[^]*?""|"(?:\\.|[^"\\])*"|[-+\w.]+(?:\[\d+\][\w.]*)*|\S/g;
const EXPECTATIONS = new Map<string, ShaderCase['expectation']>([
  ['pass', 'draws'],
  ['build_successful', 'builds'],
  ['compile_fail', 'refused'],
  ['link_fail', 'refused'],
  ['compile_or_link_fail', 'refused'],
]);

function shaderText(quoted: string): string {
  const text = quoted.replace(/^""?[ \t]*\r?\n?|""?$/g, '');
  const indent = /^[ \t]*/.exec(text)?.[0] ?? '';
  return text
    .replace(new RegExp(`^${indent}`, 'gm'), '')
    .replace(/\\([\\nt"])/g, (_, letter: string) => ({ n: '\n', t: '\t' })[letter] ?? letter);
}

export const rowCount = (values: Value[]): number => Math.max(1, ...values.map(({ rows }) => rows.length));
export const rowOf = ({ rows }: Value, row: number): number[] => rows[rows.length === 1 ? 0 : row];

/** A further block of values gives further rows for the same names. */
function joinBlocks(first: Value[], second: Value[]): Value[] {
  if (first.length === 0) return second;
  const allRows = (block: Value[], name: string): number[][] => {
    const value = block.find((each) => each.name === name);
    if (!value) throw new SyntaxError(`one block of values lacks ${name}`);
    return Array.from({ length: rowCount(block) }, (_, row) => rowOf(value, row));
  };
  return first.map((value) => ({ ...value, rows: [...allRows(first, value.name), ...allRows(second, value.name)] }));
}

class CaseReader {
  private readonly tokens: string[];
  private next = 0;

  constructor(text: string) {
    this.tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith('#'));
  }

  readAll(prefix: string): ShaderCase[] {
    const cases: ShaderCase[] = [];
    while (this.next < this.tokens.length) cases.push(...this.readItem(prefix));
    return cases;
  }

  private readItem(prefix: string): ShaderCase[] {
    const kind = this.expect('group', 'case');
    const name = `${prefix}.${this.take()}`;
    if (kind === 'case') return [this.readCase(name)];
    const cases: ShaderCase[] = [];
    this.take(); // The description.
    while (!this.accept('end')) cases.push(...this.readItem(name));
    return cases;
  }

  private readCase(name: string): ShaderCase {
    const result: ShaderCase = { name, expectation: 'draws', version: '100', values: [], sources: {} };
    while (!this.accept('end')) {
      const key = this.expect('desc', 'expect', 'version', 'values', 'both', 'vertex', 'fragment');
      if (key === 'desc') this.take();
      else if (key === 'expect') result.expectation = EXPECTATIONS.get(this.take()) ?? this.fail('an expectation');
      else if (key === 'version') result.version = this.take() + (this.accept('es') ? ' es' : '');
      else if (key === 'values') result.values = joinBlocks(result.values, this.readValues());
      else result.sources[key] = shaderText(this.take());
    }
    return result;
  }

  private readValues(): Value[] {
    const values: Value[] = [];
    this.expect('{');
    while (!this.accept('}')) {
      const [role, type, name] = [this.expect('input', 'output', 'uniform'), this.take(), this.take()] as const;
      this.expect('=');
      const isList = this.accept('[');
      const rows = [this.readRow(type)];
      while (isList && this.expect('|', ']') === '|') rows.push(this.readRow(type));
      this.expect(';');
      values.push({ role, type, name, rows });
    }
    return values;
  }

  private readRow(type: string): number[] {
    if (!this.accept(type)) return [this.readNumber()];
    const row: number[] = [];
    this.expect('(');
    do row.push(this.readNumber());
    while (this.expect(',', ')') === ',');
    return row;
  }

  private readNumber(): number {
    const text = this.take();
    const value = text === 'true' ? 1 : text === 'false' ? 0 : Number(text);
    return Number.isNaN(value) ? this.fail('a number') : value;
  }

  private take(): string {
    return this.tokens.at(this.next++) ?? this.fail('more');
  }

  private accept(text: string): boolean {
    const isFound = this.tokens[this.next] === text;
    if (isFound) this.next++;
    return isFound;
  }

  private expect<const Text extends string>(...choices: Text[]): Text {
    const token = this.take();
    return choices.find((choice) => choice === token) ?? this.fail(choices.join(' or '));
  }

  private fail(wanted: string): never {
    const context = this.tokens.slice(Math.max(0, this.next - 6), this.next).join(' ');
    throw new SyntaxError(`expected ${wanted} at the end of: ${context}`);
  }
}

export const parseCases = (text: string, prefix: string): ShaderCase[] => new CaseReader(text).readAll(prefix);

/** Khronos ships its largest files both whole and in pieces, so many cases come twice under different groups. */
export function distinctCases(cases: readonly ShaderCase[]): ShaderCase[] {
  const byContent = new Map<string, ShaderCase>();
  for (const each of cases) {
    const content = JSON.stringify({ ...each, name: each.name.split('.').at(-1) });
    if (!byContent.has(content)) byContent.set(content, each);
  }
  return [...byContent.values()];
}
