// Real calls, for the large functions of a large shader, so that its code grows with its source and not with its call
// tree. A subroutine is lowered once. All that it exchanges with its caller passes through the quad's arrays.
import { remembered } from '../../../common/memoize.js';
import type { Node } from '../../ir/node.js';
import { type Shader, type TreeNode, type UserFunction, type Variable, childrenOf } from '../tree.js';
import { componentCount } from '../types.js';
import type { Context } from './context.js';
import { effectsOf, effectsOfShader } from './effects.js';
import { executeFunction } from './statements.js';
import { ScratchStorage } from './storage.js';

/** In expressions and statements. A shader up to this size is inlined whole, and so is a function up to the second. */
const MAX_INLINED_SHADER = 20_000;
const MAX_INLINED_FUNCTION = 300;

/** Those that are called from several places, and are large even without the subroutines that they call. */
export function chooseSubroutines(shader: Shader): ReadonlySet<UserFunction> {
  const chosen = new Set<UserFunction>();
  if (effectsOfShader(shader).size <= MAX_INLINED_SHADER) return chosen;
  const callSites = new Map<UserFunction, number>();
  function countCalls(node: TreeNode | undefined): void {
    if (!node) return;
    childrenOf(node).forEach(countCalls);
    if (node.kind !== 'call') return;
    callSites.set(node.callee, (callSites.get(node.callee) ?? 0) + 1);
    if (callSites.get(node.callee) === 1) countCalls(node.callee.body);
  }
  const sizes = new Map<UserFunction, number>();
  function sizeOf(node: TreeNode | undefined): number {
    if (!node) return 0;
    const own = childrenOf(node).reduce((sum, child) => sum + sizeOf(child), 1);
    if (node.kind !== 'call') return own;
    const size = remembered(sizes, node.callee, () => sizeOf(node.callee.body));
    if (size <= MAX_INLINED_FUNCTION || callSites.get(node.callee) === 1) return own + size;
    chosen.add(node.callee);
    return own;
  }
  const roots = [...shader.globals, shader.main.body];
  roots.forEach(countCalls);
  roots.forEach(sizeOf);
  return chosen;
}

export class Subroutine {
  /** Its place among the stage's functions. */
  number = 0;
  /** The caller's variables that it reads, those that it writes, and the arrays that it uses where they lie. */
  private readonly inputs: Variable[];
  private readonly outputs: Variable[];
  private readonly arrays: { variable: Variable; isAssigned: boolean }[] = [];
  /** The offset of each value that comes in, unless it is not needed; and of each that goes out. */
  private readonly inputOffsets: (number | undefined)[];
  private readonly outputOffsets: number[];

  /** Lowers `callee` into `context`, which is new. */
  constructor(
    private readonly context: Context,
    caller: Context,
    callee: UserFunction,
  ) {
    const { builder, flow } = context;
    const { named, assigned } = effectsOf(callee.body!);
    const globals = [...named].filter(({ storage, value }) => storage !== 'local' && storage !== 'uniform' && !value);
    const copied = globals.filter((variable) => !(caller.storageOf(variable) instanceof ScratchStorage));
    const results = callee.parameters.filter(({ direction }) => direction !== 'in').map(({ variable }) => variable);
    this.inputs = [...copied, ...callee.parameters.map(({ variable }) => variable)];
    this.outputs = [...copied.filter((variable) => assigned.has(variable)), ...results];

    const offsets = this.gather(caller).map(() => context.allocate('arrayBytes', 16));
    const loads = offsets.map((offset) => builder.append({ kind: 'load', base: 'arrays', offset }));
    const [mask, covered, discarded, ...values] = loads;
    for (const variable of this.inputs) context.declare(variable, values.splice(0, componentCount(variable.type)));
    const arrays = globals.flatMap((variable) => {
      const shared = caller.storageOf(variable);
      if (!(shared instanceof ScratchStorage)) return [];
      const storage = new ScratchStorage(builder, flow, shared.offset);
      context.variables.set(variable, storage);
      this.arrays.push({ variable, isAssigned: assigned.has(variable) });
      return storage.contents;
    });
    flow.mask = mask;
    context.covered = covered;
    flow.set(context.discarded, [discarded]);

    const result = executeFunction(context, callee);
    const leaving = [
      ...context.discarded.values,
      ...this.outputs.flatMap((variable) => context.readAll(variable)),
      ...result,
    ];
    this.outputOffsets = leaving.map((value) => {
      const offset = context.allocate('arrayBytes', 16);
      builder.roots.push(builder.append({ kind: 'store', base: 'arrays', offset }, [value]));
      return offset;
    });
    builder.roots.push(...arrays);
    const live = builder.reachableFrom([...builder.roots, ...builder.loops.map(({ coveredLanes }) => coveredLanes)]);
    this.inputOffsets = offsets.map((offset, i) => (live.has(loads[i]) ? offset : undefined));
  }

  /** The caller has declared the parameters. Returns the result. */
  readonly call = (caller: Context, callee: UserFunction): readonly Node[] => {
    const { builder } = caller;
    const stores = this.gather(caller).flatMap((value, i) => {
      const offset = this.inputOffsets[i];
      return offset === undefined ? [] : builder.append({ kind: 'store', base: 'arrays', offset }, [value]);
    });
    const call = builder.call(this.number, stores);
    for (const { variable, isAssigned } of this.arrays) {
      const { contents, writes } = caller.storageOf(variable) as ScratchStorage;
      stores.push(contents);
      if (isAssigned) writes.push(call);
    }
    if (this.context.builder.derivatives.length > 0) builder.derivatives.push(call);

    const [discarded, ...values] = this.outputOffsets.map((offset) =>
      builder.append({ kind: 'load', base: 'arrays', offset }, [], [call]),
    );
    if (effectsOf(callee.body!).discards) caller.flow.set(caller.discarded, [discarded]);
    for (const variable of this.outputs) {
      const written = values.splice(0, componentCount(variable.type));
      caller.storageOf(variable).write!([...written.keys()], written);
    }
    return values;
  };

  private gather(caller: Context): Node[] {
    const { flow, covered, discarded } = caller;
    return [flow.mask, covered, ...discarded.values, ...this.inputs.flatMap((variable) => caller.readAll(variable))];
  }
}
