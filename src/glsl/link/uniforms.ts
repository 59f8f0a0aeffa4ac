// Lays out the uniforms of both stages, with one place for what both declare.
import { Problem } from '../error.js';
import type { ProgramUniform } from '../program-module.js';
import type { Shader, Variable } from '../tree.js';
import { type StructType, componentCount } from '../types.js';
import { describeMismatch, sameFields, sameQualifiers, sameType } from './same-type.js';

const MAX_UNIFORM_BYTES = 1 << 16;

/** What is matched as a whole: a uniform outside any block, or the variables of one block. */
type Unit = Variable[];

function unitsOf(shader: Shader): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const variable of shader.interface) {
    if (variable.storage !== 'uniform') continue;
    const key = variable.block ? `block ${variable.block.name}` : variable.name;
    const unit = units.get(key);
    if (unit) unit.push(variable);
    else units.set(key, [variable]);
  }
  return units;
}

/** A block may have an instance name in one stage, and another or none in the other. */
function membersOf(unit: Unit): StructType['fields'] {
  const [{ block, type }] = unit;
  return !block?.isMember && type.kind === 'struct' ? type.fields : unit;
}

function checkMatch(unit: Unit, earlier: Unit): void {
  const [{ name, type, block, at }] = unit;
  const [other] = earlier;
  if (!block) {
    if (!sameType(type, other.type)) throw new Problem(describeMismatch(name, type, other.type), at);
    return;
  }
  const hasMembers = block.isMember || other.block?.isMember;
  if (!(hasMembers ? sameFields(membersOf(unit), membersOf(earlier)) : sameType(type, other.type)))
    throw new Problem(`the uniform block '${block.name}' differs from the one in the vertex shader`, at);
}

/** They change no result here, so only strict mode asks. */
function checkQualifiers(unit: Unit, earlier: Unit): void {
  const [{ name, block, packing, at }] = unit;
  const [members, others] =
    block?.isMember || earlier[0].block?.isMember ? [unit, earlier].map(membersOf) : [unit, earlier];
  if (packing !== earlier[0].packing || !members.every((member, i) => sameQualifiers(member, others[i])))
    throw new Problem(`'${block?.name ?? name}' has another precision or layout in the vertex shader`, at);
}

export class UniformLayout {
  readonly uniforms: ProgramUniform[] = [];
  readonly offsets = new Map<Variable, number>();
  bytes = 0;
  private readonly placed = new Map<string, { unit: Unit; start: number; entries: ProgramUniform[] }>();
  /** The block, or none, of each uniform that is known by its bare name. */
  private readonly homes = new Map<string, string | undefined>();

  constructor(private readonly strict: boolean) {}

  /** The vertex shader comes first. */
  add(shader: Shader): void {
    for (const [key, unit] of unitsOf(shader)) {
      const earlier = this.placed.get(key);
      if (earlier) checkMatch(unit, earlier.unit);
      if (earlier && this.strict) checkQualifiers(unit, earlier.unit);
      const start = earlier?.start ?? this.bytes;
      const entries = this.place(unit, start);
      if (!earlier) {
        this.placed.set(key, { unit, start, entries });
        for (const entry of entries) this.uniforms.push(entry);
      } else if (unit.some(({ isUsed }) => isUsed)) {
        for (const entry of earlier.entries) entry.isUsed = true;
      }
    }
  }

  private place(unit: Unit, start: number): ProgramUniform[] {
    let end = start;
    return unit.map((variable) => {
      const { name, type, block, isUsed, at } = variable;
      if (!block || block.isMember) {
        if (this.homes.has(name) && this.homes.get(name) !== block?.name)
          throw new Problem(`'${name}' must be in the same uniform block in both shaders`, at);
        this.homes.set(name, block?.name);
      }
      const offset = end;
      end += componentCount(type) * 4;
      if (end > MAX_UNIFORM_BYTES)
        throw new Problem(`the uniforms have more than ${MAX_UNIFORM_BYTES / 4} components`, at);
      this.bytes = Math.max(this.bytes, end);
      this.offsets.set(variable, offset);
      return { name, type, block, isUsed, offset };
    });
  }
}
