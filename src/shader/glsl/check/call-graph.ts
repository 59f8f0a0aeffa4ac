import { type Position, Problem } from '../../problem.js';
import { type Context, type FunctionRecord, MAX_DEPTH } from './context.js';

/** Refuses recursion, calls to functions without a body, and calls that nest too deeply once they are inlined. */
export function checkCallGraph(context: Context, main: FunctionRecord): void {
  const depths = new Map<FunctionRecord, number>();
  const path: FunctionRecord[] = [];

  function depthOf(record: FunctionRecord, at: Position, above: number): number {
    const known = depths.get(record);
    if (above + (known ?? record.depth) > MAX_DEPTH) {
      throw new Problem(
        `the nesting of calls, statements and operators is deeper than the limit of ${MAX_DEPTH} levels`,
        at,
      );
    }
    if (known !== undefined) return known;
    path.push(record);
    let depth = record.depth;
    for (const call of record.calls) {
      if (path.includes(call.callee)) {
        const cycle = [...path.slice(path.indexOf(call.callee)), call.callee].map((step) => step.function.name);
        throw new Problem(`recursion is not allowed: ${cycle.join(' calls ')}`, call.at);
      }
      depth = Math.max(depth, call.depth + depthOf(call.callee, call.at, above + call.depth));
    }
    path.pop();
    depths.set(record, depth);
    return depth;
  }

  for (const { callee, at, depth } of context.globalCalls) depthOf(callee, at, depth);
  for (const record of [main, ...context.functions]) depthOf(record, record.at, 0);
  for (const { callee, at } of [...context.globalCalls, ...context.functions.flatMap((record) => record.calls)]) {
    if (!callee.function.body) throw new Problem(`'${callee.function.name}' is declared, but never defined`, at);
  }
}
