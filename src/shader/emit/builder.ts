import { SampleKind, SampleRequest } from '../../device/generated/layout.js';
import type { Builder, Operation, TextureRequest, Value } from '../glsl/builder.js';
import type { Stage } from '../glsl/error.js';
import { Graph } from './graph.js';
import type { LaneOperation, Node, Shift } from './node.js';
import { LANE_OPERATIONS, OPERATIONS, bitsOf, floatOf } from './operations.js';
import { hasExactReciprocal, simplify } from './simplify.js';

const REQUEST_COST = 100;

/** Every value that reaches a builder was made by it. */
export const nodeOf = (value: Value): Node => value as Node;

/** Under a mask, a selection by the same mask is one of its sides. */
const sideOf = (value: Node, mask: Value, side: 0 | 1): Node =>
  value.instruction.kind === 'select' && value.args[2] === mask ? value.args[side] : value;

export class GraphBuilder extends Graph implements Builder {
  /** The instructions in which one lane looks at another. */
  readonly derivatives: Node[] = [];

  constructor(private readonly stage: Stage) {
    super();
  }

  float(value: number): Node {
    return this.int(bitsOf(value));
  }

  op(name: Operation, first: Value, second?: Value): Node {
    const operation = OPERATIONS[name];
    const a = first as Node;
    const b = second as Node | undefined;
    if (a.constant !== undefined && (!b || b.constant !== undefined)) {
      this.spend(1);
      return this.int(operation.fold(a.constant, b?.constant ?? 0));
    }
    if (!b) return this.pure(name, operation, [a]);

    if (operation.isCommutative && b.constant === undefined && (a.constant !== undefined || a.id > b.id))
      return this.op(name, b, a);
    const simpler = simplify(operation, a, b);
    if (simpler !== undefined) return typeof simpler === 'number' ? this.int(simpler) : simpler;
    if (name === 'f32x4.div' && b.constant !== undefined && hasExactReciprocal(b.constant))
      return this.op('f32x4.mul', a, this.float(1 / floatOf(b.constant)));
    return this.pure(name, operation, [a, b]);
  }

  select(mask: Value, whenSet: Value, whenClear: Value): Node {
    const set = sideOf(nodeOf(whenSet), mask, 0);
    const clear = sideOf(nodeOf(whenClear), mask, 1);
    if (mask.constant === -1 || set === clear) return set;
    if (mask.constant === 0) return clear;
    if (clear.constant === 0) return this.op('v128.and', set, mask);
    if (set.constant === 0) return this.op('v128.andnot', clear, mask);
    if (set.constant === -1) return this.op('v128.or', clear, mask);
    if (mask.constant !== undefined && set.constant !== undefined && clear.constant !== undefined)
      return this.int((set.constant & mask.constant) | (clear.constant & ~mask.constant));
    return this.pure('select', { kind: 'select' }, [set, clear, nodeOf(mask)]);
  }

  shift(operation: Shift, value: Value, by: Value): Node {
    if (by.constant === undefined || value.constant !== undefined) return this.eachLane(operation, value, by);
    const count = by.constant & 31;
    if (count === 0) return nodeOf(value);
    return this.pure(`${operation} by ${count}`, { kind: 'shift', operation, count }, [nodeOf(value)]);
  }

  /** A division must be one that cannot trap. */
  eachLane(operation: LaneOperation, a: Value, b: Value): Node {
    const right = b.constant;
    if (right !== undefined && a.constant !== undefined)
      return this.int(LANE_OPERATIONS[operation][1](a.constant, right));
    this.cost += 12;
    const args = right === undefined ? [nodeOf(a), nodeOf(b)] : [nodeOf(a)];
    return this.pure(`each ${operation} ${right}`, { kind: 'eachLane', operation, right }, args);
  }

  shuffle(value: Value, lanes: readonly [number, number, number, number]): Node {
    const source = nodeOf(value);
    if (source.isInvariant) return source;
    const node = this.pure(`shuffle ${lanes.join('')}`, { kind: 'shuffle', lanes }, [source]);
    this.derivatives.push(node);
    return node;
  }

  sample({ sampler, coordinates, reference, detail, offset }: TextureRequest): Node[] {
    const vectors = new Map<number, Value>();
    const put = (first: number, values: readonly Value[]) =>
      values.forEach((value, i) => vectors.set(first + i * 16, value));
    const detailField = reference ? SampleRequest.comparedDetail : SampleRequest.w;
    put(SampleRequest.x, coordinates);
    if (reference) put(SampleRequest.w, [reference]);
    let kind: SampleKind;
    if (detail.kind === 'gradient') {
      kind = SampleKind.Gradient;
      put(SampleRequest.xPerX, detail.alongX);
      put(SampleRequest.xPerY, detail.alongY);
    } else if (detail.kind !== 'implicit') {
      kind = detail.kind === 'fetch' ? SampleKind.Fetch : SampleKind.Level;
      put(detailField, [detail.level]);
    } else if (this.stage === 'vertex') {
      kind = SampleKind.Level;
      put(detailField, [detail.bias ?? this.float(0)]);
    } else {
      kind = detail.bias ? SampleKind.Biased : SampleKind.Implicit;
      if (detail.bias) put(detailField, [detail.bias]);
    }
    if (detail.kind === 'implicit') this.derivatives.push(...coordinates.map(nodeOf));
    const offsetBytes = offset.reduceRight((higher, texels) => (higher << 8) | (texels & 255), 0);
    return this.lookUp(sampler, vectors, [kind, reference ? 1 : 0, offsetBytes]);
  }

  textureSize(sampler: Value, level: Value): Node[] {
    return this.lookUp(sampler, new Map([[SampleRequest.w, level]]), [SampleKind.Size, 0, 0]).slice(0, 3);
  }

  /** `vectors` are by their offsets in the request. */
  private lookUp(sampler: Value, vectors: ReadonlyMap<number, Value>, settings: number[]): Node[] {
    const fields = [...vectors.keys()].map((offset) => offset / 16);
    const needs = [this.append({ kind: 'lookUp', fields, settings }, [sampler, ...vectors.values()].map(nodeOf))];
    this.cost += REQUEST_COST;
    this.spend(16);
    return [0, 1, 2, 3].map((channel) => Object.assign(this.create({ kind: 'result', channel }), { needs }));
  }
}
