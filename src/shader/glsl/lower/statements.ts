// Lowers statements. A lane that jumps leaves the mask, and rejoins it where the jump leads.
import type { Node } from '../../emit/node.js';
import type { Statement, Variable } from '../tree.js';
import type { Context } from './context.js';
import { evaluate } from './expressions.js';
import { executeLoop } from './loops.js';
import { placeIn, write } from './places.js';

/** Past this depth, what follows a jump runs even if every lane has jumped. */
const MAX_SKIP_DEPTH = 24;

export function execute(context: Context, statement: Statement): void {
  const { builder, flow, activation } = context;
  if (flow.isDead) return;
  builder.at = statement.at;
  builder.spend(1);
  switch (statement.kind) {
    case 'block':
      return executeBlock(context, statement.body, 0);
    case 'declare':
      if (statement.variable.value) return;
      return context.declare(statement.variable, statement.initializer && evaluate(context, statement.initializer));
    case 'expression':
      evaluate(context, statement.expression);
      return;
    case 'if': {
      const { condition, whenTrue, whenFalse } = statement;
      return flow.branch(
        evaluate(context, condition)[0],
        () => execute(context, whenTrue),
        whenFalse && (() => execute(context, whenFalse)),
      );
    }
    case 'loop':
      return executeLoop(context, statement, []);
    case 'switch':
      return executeSwitch(context, statement);
    case 'discard':
      return flow.record(context.discarded);
    case 'return':
      if (statement.value) flow.assign(activation.result, evaluate(context, statement.value));
      flow.record(activation.returned);
      break;
    case 'continue':
      if (activation.continued) flow.record(activation.continued);
      break;
    case 'break':
      break;
  }
  flow.mask = builder.int(0);
}

const declaredIn = (body: readonly Statement[]): Variable[] =>
  body.flatMap((statement) => (statement.kind === 'declare' && !statement.variable.value ? [statement.variable] : []));

function executeBlock(context: Context, body: readonly Statement[], first: number): void {
  const { builder, flow } = context;
  const entering = flow.mask;
  for (let i = first; i < body.length && !flow.isDead; i++) {
    if (flow.mask !== entering && builder.depth < MAX_SKIP_DEPTH)
      return flow.skippable(() => executeBlock(context, body, i));
    const statement = body[i];
    if (statement.kind === 'loop' && i === body.length - 1) executeLoop(context, statement, declaredIn(body));
    else execute(context, statement);
  }
}

function executeSwitch(context: Context, { selector, sections }: Statement & { kind: 'switch' }): void {
  const { builder, flow, activation } = context;
  const [value] = evaluate(context, selector);
  const entering = flow.mask;
  const none = builder.int(0);
  const union = (masks: Node[]) => masks.reduce((all, one) => builder.op('v128.or', all, one), none);
  const matching = (label: number | 'default') =>
    label === 'default' ? none : builder.op('i32x4.eq', value, builder.int(label));
  const matches = sections.map(({ labels }) => union(labels.map(matching)));
  const unmatched = builder.op('v128.not', union(matches));
  const escaped = () => [activation.returned.values[0], activation.continued?.values[0] ?? none];
  const escapedBefore = escaped();

  // A lane may jump past a declaration and still use its variable.
  for (const { body } of sections) for (const variable of declaredIn(body)) context.declare(variable);
  flow.mask = none;
  sections.forEach(({ labels, body }, i) => {
    const arriving = labels.includes('default') ? union([matches[i], unmatched]) : matches[i];
    flow.mask = union([flow.mask, builder.op('v128.and', entering, arriving)]);
    flow.skippable(() => body.forEach((statement) => executeInSection(context, statement)));
  });
  const changed = escaped().filter((lanes, i) => lanes !== escapedBefore[i]);
  flow.mask = builder.op('v128.andnot', entering, union(changed));
}

function executeInSection(context: Context, statement: Statement): void {
  if (statement.kind !== 'declare') return execute(context, statement);
  const { variable, initializer } = statement;
  if (!initializer || variable.value || context.flow.isDead) return;
  write(context, placeIn(context.storageOf(variable), variable.type), evaluate(context, initializer));
}
