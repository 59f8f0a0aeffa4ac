// Small pieces of IR for the tests of passes.
import { Builder } from '../../src/shader/ir/builder.js';
import { print } from '../../src/shader/ir/print.js';
import { validate } from '../../src/shader/ir/validate.js';
import { eliminateDeadCode } from '../../src/shader/passes/dead-code.js';

export class Example extends Builder {
  private outputs = 0;

  constructor() {
    super(true);
  }

  input = (index) => this.create({ kind: 'load', base: 'record', offset: 16 * index });
  uniform = (index) => this.pure(`uniform ${index}`, { kind: 'splat', base: 'uniforms', offset: 4 * index }, []);
  less = (a, b) => this.op('f32x4.lt', a, b);

  output(value) {
    this.roots.push(this.append({ kind: 'store', base: 'record', offset: 1000 + 16 * this.outputs++ }, [value]));
  }

  /** A chain of square roots. */
  costly(value, length) {
    return length ? this.costly(this.op('f32x4.sqrt', value), length - 1) : value;
  }

  fetch(x, y = x) {
    const lod = { kind: 'implicit' };
    return this.sample({ sampler: this.uniform(9), coordinates: [x, y], lod, offset: [] })[0];
  }

  /** Sums `term(counter, mask)` as a front end would: under the mask of the lanes whose counter is below `limit`. */
  sum(limit, term) {
    const region = this.open('loop', []);
    const [running, counter, sum] = [-1, 0, 0].map((first) => this.phi(region, [this.int(first)]));
    const mask = this.op('v128.and', running, this.op('i32x4.lt_s', counter, limit));
    this.exit(region, mask);
    sum.args.push(this.select(mask, this.op('f32x4.add', sum, term(counter, mask)), sum));
    counter.args.push(this.op('i32x4.add', counter, this.int(1)));
    running.args.push(mask);
    this.close(region);
    return sum;
  }
}

/** The text of an example without dead code, and then its text after the pass. Both must be valid. */
export function beforeAndAfter(pass, build) {
  const graph = new Example();
  build(graph);
  eliminateDeadCode(graph);
  return [() => {}, pass]
    .map((step) => {
      step(graph);
      validate(graph);
      return print(graph);
    })
    .reduce((before, after) => `\n${before}\n---- ${before === after ? 'stays as it is' : `becomes\n${after}`}\n`);
}
