// Lays out the uniforms of both stages, with one place for what both declare.
import { remembered } from '../../../common/memoize.js';
import { Problem } from '../../problem.js';
import type { ProgramUniform } from '../../program-module.js';
import type { Stage } from '../error.js';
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
    remembered(units, key, (): Unit => []).push(variable);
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

/** Qualifiers change no result here, so only strict mode compares them. */
function checkQualifiers(unit: Unit, earlier: Unit, isWebGl: boolean): void {
  const [{ name, block, packing, at, isUsed }] = unit;
  // Shaders that share a header declare what they never use, each in its own default precision. Browsers allow that.
  if (isWebGl && !block && !(isUsed && earlier[0].isUsed)) return;
  const [members, others] =
    block?.isMember || earlier[0].block?.isMember ? [unit, earlier].map(membersOf) : [unit, earlier];
  if (packing !== earlier[0].packing || !members.every((member, i) => sameQualifiers(member, others[i])))
    throw new Problem(`'${block?.name ?? name}' has another precision or layout in the vertex shader`, at);
}

/** A uniform or a block, as the stages that declare it do. */
export interface SharedUniform {
  /** The first declaration. */
  unit: Unit;
  /** The stages in which any part of it is active. */
  users: Stage[];
  /** Where it starts in the uniform area, if it is there. */
  offset: number | undefined;
}

export interface UniformLayout {
  shared: readonly SharedUniform[];
  uniforms: readonly ProgramUniform[];
  offsets: ReadonlyMap<Variable, number>;
  bytes: number;
}

export class UniformMatcher {
  private readonly found = new Map<string, SharedUniform & { units: Unit[] }>();
  /** The block, or none, of each uniform that is known by its bare name. */
  private readonly blockNames = new Map<string, string | undefined>();
  private bytes = 0;

  /** The vertex shader comes first. WebGL gives room only to what is active, and has limits of its own. */
  add(shader: Shader, active: ReadonlySet<Variable>): void {
    const { strict, webgl } = shader.dialect;
    for (const [key, unit] of unitsOf(shader)) {
      const shared = this.found.get(key) ?? { unit, units: [], users: [], offset: undefined };
      this.found.set(key, shared);
      if (shared.unit !== unit) checkMatch(unit, shared.unit);
      if (shared.unit !== unit && strict) checkQualifiers(unit, shared.unit, webgl !== undefined);
      for (const variable of unit) this.checkSameBlock(variable);
      shared.units.push(unit);
      if (unit.some((variable) => active.has(variable))) shared.users.push(shader.stage);
      if (shared.offset !== undefined || (webgl && shared.users.length === 0)) continue;
      shared.offset = this.bytes;
      for (const { type, at } of unit) {
        if ((this.bytes += componentCount(type) * 4) > MAX_UNIFORM_BYTES && !webgl)
          throw new Problem(`the uniforms have more than ${MAX_UNIFORM_BYTES / 4} components`, at);
      }
    }
  }

  layOut(): UniformLayout {
    const shared = [...this.found.values()];
    const uniforms: ProgramUniform[] = [];
    const offsets = new Map<Variable, number>();
    for (const { units, offset: start } of shared) {
      if (start === undefined) continue;
      const isUsedLater = units.at(1)?.some(({ isUsed }) => isUsed) ?? false;
      for (const unit of units) {
        let offset = start;
        for (const variable of unit) {
          const { name, type, block, isUsed } = variable;
          if (unit === units[0]) uniforms.push({ name, type, block, isUsed: isUsed || isUsedLater, offset });
          offsets.set(variable, offset);
          offset += componentCount(type) * 4;
        }
      }
    }
    return { shared, uniforms, offsets, bytes: this.bytes };
  }

  private checkSameBlock({ name, block, at }: Variable): void {
    if (block && !block.isMember) return;
    if (this.blockNames.has(name) && this.blockNames.get(name) !== block?.name)
      throw new Problem(`'${name}' must be in the same uniform block in both shaders`, at);
    this.blockNames.set(name, block?.name);
  }
}
