// What a front end calls to make IR. Operations on constants fold, to the very bits that running them would give.
import { SampleKind, SampleRequest } from '../../device/generated/layout.js';
import { simplifyOperation, simplifySelect } from './algebra.js';
import { Graph, Scratch } from './graph.js';
import type { Node } from './node.js';
import { type LaneOperation, OPERATIONS, type Operation, SCALAR_FOLDS } from './operations.js';
import { type Shift, bitsOf, floatOf } from './operations.js';
import { simplifyByRange } from './ranges.js';

export interface TextureRequest {
  sampler: Node;
  /** Two or three, of which the last may be a layer; integers for `'fetch'`. A projective form has already divided. */
  coordinates: readonly Node[];
  /** The depth that a shadow sampler compares with. */
  reference?: Node;
  /** `'implicit'` takes differences across the quad; without derivatives it means level 0. */
  lod:
    | { kind: 'implicit'; bias?: Node }
    | { kind: 'level'; level: Node }
    | { kind: 'gradient'; alongX: readonly Node[]; alongY: readonly Node[] }
    | { kind: 'fetch'; level: Node };
  /** In texels, for as many axes as have one. */
  offset: readonly number[];
}

export interface Loop {
  opening: Node;
  /** Its exit condition without the helper lanes, which the primitive does not cover. */
  coveredLanes: Node;
}

const REQUEST_COST = 100;

/** A select inside a select by the same mask reduces to one of its sides. */
const sideOf = (value: Node, mask: Node, side: 0 | 1): Node =>
  value.instruction.kind === 'select' && value.args[2] === mask ? value.args[side] : value;

/** Whether a float is a power of two whose reciprocal is a normal float too. */
function hasExactReciprocal(bits: number): boolean {
  const exponent = (bits >>> 23) & 255;
  return (bits & 0x7fffff) === 0 && exponent > 0 && exponent < 254;
}

export class Builder extends Graph {
  /** The instructions in which one lane looks at another. */
  readonly derivatives: Node[] = [];
  readonly loops: Loop[] = [];
  /** What gives a lane that is not running another value, if it runs for the sake of other quads. */
  readonly unmasked: Node[] = [];

  /** `hasDerivatives` says that the four lanes are the pixels of a quad, and not unrelated vertices. */
  constructor(
    private readonly hasDerivatives: boolean,
    scratch = new Scratch(),
  ) {
    super(scratch);
  }

  float(value: number): Node {
    return this.int(bitsOf(value));
  }

  op(name: Operation, a: Node, b?: Node): Node {
    const operation = OPERATIONS[name];
    const simpler = simplifyOperation(this, operation, a, b) ?? simplifyByRange(name, a, b);
    if (simpler) {
      this.spend(1);
      return simpler;
    }
    if (!b) return this.pure(name, operation, [a]);

    if (operation.isCommutative && b.constant === undefined && (a.constant !== undefined || a.id > b.id))
      return this.pure(name, operation, [b, a]);
    if (name === 'f32x4.div' && b.constant !== undefined && hasExactReciprocal(b.constant))
      return this.op('f32x4.mul', a, this.float(1 / floatOf(b.constant)));
    return this.pure(name, operation, [a, b]);
  }

  select(mask: Node, whenSet: Node, whenClear: Node): Node {
    const set = sideOf(whenSet, mask, 0);
    const clear = sideOf(whenClear, mask, 1);
    const simpler = simplifySelect(set, clear, mask);
    if (simpler) return simpler;
    if (clear.constant === 0) return this.op('v128.and', set, mask);
    if (set.constant === 0) return this.op('v128.andnot', clear, mask);
    if (set.constant === -1) return this.op('v128.or', clear, mask);
    if (mask.constant !== undefined && set.constant !== undefined && clear.constant !== undefined)
      return this.int((set.constant & mask.constant) | (clear.constant & ~mask.constant));
    return this.pure('select', { kind: 'select' }, [set, clear, mask]);
  }

  /** Like a select by an invariant mask, but only the side that it takes runs. */
  either(mask: Node, ...sides: [whenSet: () => Node, whenClear: () => Node]): Node {
    return sides.reduce((otherwise, build, side) => {
      const region = this.open('if', [side ? this.op('v128.not', mask) : mask]);
      const value = build();
      this.close(region);
      return this.phi(region, [otherwise, value]);
    }, this.int(0));
  }

  /** By any count in each lane, of which the low five bits matter. */
  shift(operation: Shift, value: Node, by: Node): Node {
    if (by.constant === undefined || value.constant !== undefined) return this.scalarized(operation, value, by);
    const count = by.constant & 31;
    if (count === 0) return value;
    return this.pure(`${operation} by ${count}`, { kind: 'shift', operation, count }, [value]);
  }

  /** A division must be one that cannot trap. */
  scalarized(operation: LaneOperation, a: Node, b: Node): Node {
    const right = b.constant;
    if (right !== undefined && a.constant !== undefined) return this.int(SCALAR_FOLDS[operation](a.constant, right));
    this.cost += 12;
    const args = right === undefined ? [a, b] : [a];
    return this.pure(`each ${operation} ${right}`, { kind: 'scalarized', operation, right }, args);
  }

  /** Lane i of the result is lane `lanes[i]` of the value. A quad is lower left, lower right, upper left, upper right. */
  shuffle(value: Node, lanes: readonly [number, number, number, number]): Node {
    if (value.isInvariant) return value;
    const node = this.pure(`shuffle ${lanes.join('')}`, { kind: 'shuffle', lanes }, [value]);
    this.derivatives.push(node);
    return node;
  }

  /** Red, green, blue and alpha. The result of a comparison is in red. */
  sample({ sampler, coordinates, reference, lod, offset }: TextureRequest): Node[] {
    const vectors = new Map<number, Node>();
    const put = (first: number, values: readonly Node[]) =>
      values.forEach((value, i) => vectors.set(first + i * 16, value));
    const lodField = reference ? SampleRequest.comparedLod : SampleRequest.w;
    put(SampleRequest.x, coordinates);
    if (reference) put(SampleRequest.w, [reference]);
    let kind: SampleKind;
    if (lod.kind === 'gradient') {
      kind = SampleKind.Gradient;
      put(SampleRequest.xPerX, lod.alongX);
      put(SampleRequest.xPerY, lod.alongY);
    } else if (lod.kind !== 'implicit') {
      kind = lod.kind === 'fetch' ? SampleKind.Fetch : SampleKind.Level;
      put(lodField, [lod.level]);
    } else if (!this.hasDerivatives) {
      kind = SampleKind.Level;
      put(lodField, [lod.bias ?? this.float(0)]);
    } else {
      kind = lod.bias ? SampleKind.Biased : SampleKind.Implicit;
      if (lod.bias) put(lodField, [lod.bias]);
    }
    if (lod.kind === 'implicit') this.derivatives.push(...coordinates);
    const offsetBytes = offset.reduceRight((higher, texels) => (higher << 8) | (texels & 255), 0);
    return this.lookUp(sampler, vectors, [kind, reference ? 1 : 0, offsetBytes]);
  }

  /** Width, height and depth, as integers. */
  textureSize(sampler: Node, level: Node): Node[] {
    return this.lookUp(sampler, new Map([[SampleRequest.w, level]]), [SampleKind.Size, 0, 0]).slice(0, 3);
  }

  /** `inputs` are the stores that the subroutine reads. */
  call(callee: number, inputs: Node[]): Node {
    this.cost += REQUEST_COST;
    return this.append({ kind: 'call', callee }, [], inputs);
  }

  /** `vectors` are by their offsets in the request. */
  private lookUp(sampler: Node, vectors: ReadonlyMap<number, Node>, settings: number[]): Node[] {
    const fields = [...vectors.keys()].map((offset) => offset / 16);
    const dependencies = [this.append({ kind: 'lookUp', fields, settings }, [sampler, ...vectors.values()])];
    this.cost += REQUEST_COST;
    this.spend(16);
    return [0, 1, 2, 3].map((channel) => Object.assign(this.create({ kind: 'result', channel }), { dependencies }));
  }
}
