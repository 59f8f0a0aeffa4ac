// Lowers statements, calls and loops. A lane that jumps leaves the mask, and rejoins it where the jump leads.
import type { Node } from '../../ir/node.js';
import type { Expression, Statement, UserFunction, Variable } from '../tree.js';
import { componentCount } from '../types.js';
import type { Context } from './context.js';
import { type Effects, effectsOf } from './effects.js';
import { accessTo, evaluate, locate, read, write } from './expressions.js';
import type { Register } from './flow.js';
import { RegisterStorage } from './storage.js';

/** Past this depth, what follows a jump runs even if every lane has jumped. */
const MAX_SKIP_DEPTH = 24;

export function execute(context: Context, statement: Statement): void {
  const { builder, flow, frame } = context;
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
      if (statement.value) flow.assign(frame.result, evaluate(context, statement.value));
      flow.record(frame.returned);
      break;
    case 'continue':
      if (frame.continued) flow.record(frame.continued);
      break;
    case 'break':
      break;
  }
  flow.mask = builder.int(0);
}

/** Lowers a function's body, whose parameters have been declared. Returns its result. */
export function executeFunction(context: Context, callee: UserFunction): readonly Node[] {
  const { flow, frame: caller } = context;
  const entering = flow.mask;
  const result = flow.zeros(componentCount(callee.result));
  context.frame = { result, returned: flow.zeros(1) };
  if (callee.body) execute(context, callee.body);
  context.frame = caller;
  flow.mask = entering;
  return result.values;
}

/** Arguments are evaluated from left to right, and outputs are copied back once the callee has `run`. */
export function executeCall(
  context: Context,
  callee: UserFunction,
  args: readonly Expression[],
  run: (context: Context, callee: UserFunction) => readonly Node[],
): readonly Node[] {
  const { builder } = context;
  const { at } = builder;
  const passed = callee.parameters.map(({ variable, direction }, i) => {
    if (direction === 'in') return { variable, values: evaluate(context, args[i]) };
    const access = locate(context, args[i]);
    return { variable, access, values: direction === 'inout' ? read(context, access) : undefined };
  });
  for (const { variable, values } of passed) context.declare(variable, values);
  const result = run(context, callee);
  builder.at = at;
  for (const { variable, access } of passed) if (access) write(context, access, context.readAll(variable));
  return result;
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
  const { builder, flow, frame } = context;
  const [value] = evaluate(context, selector);
  const entering = flow.mask;
  const none = builder.int(0);
  const union = (masks: Node[]) => masks.reduce((all, one) => builder.op('v128.or', all, one), none);
  const matching = (label: number | 'default') =>
    label === 'default' ? none : builder.op('i32x4.eq', value, builder.int(label));
  const matches = sections.map(({ labels }) => union(labels.map(matching)));
  const unmatched = builder.op('v128.not', union(matches));
  const escaped = () => [frame.returned.values[0], frame.continued?.values[0] ?? none];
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
  write(context, accessTo(context.storageOf(variable), variable.type), evaluate(context, initializer));
}

const MAX_UNROLLED_ITERATIONS = 16;
/** In expressions and statements. A loop that holds another is likely to grow further. */
const MAX_UNROLLED_SIZE = 4096;
const MAX_UNROLLED_OUTER_SIZE = 256;
/** Once a stage has this many instructions, the time to compile matters more. */
const UNROLLING_ENDS_AT = 4000;

type Loop = Statement & { kind: 'loop' };

const onlyComputes = ({ discards, hasLoop }: Effects): boolean => !discards && !hasLoop;

function registerOf(context: Context, variable: Variable): Register | undefined {
  const storage = context.variables.get(variable);
  return storage instanceof RegisterStorage ? storage.register : undefined;
}

/** Unrolls a short loop, so that its counter becomes a constant. Nothing reads `deadAfter` after the loop. */
function executeLoop(context: Context, loop: Loop, deadAfter: readonly Variable[]): void {
  const { builder, flow, frame } = context;
  const entering = flow.mask;
  builder.at = loop.at;
  const counter = findCounter(context, loop, deadAfter);
  const counts = counter && listCounts(context, loop, counter);
  if (counter && counts) {
    for (const values of counts) {
      flow.set(counter, values);
      if (flow.mask === entering) executeBody(context, loop);
      else flow.skippable(() => executeBody(context, loop));
    }
  } else {
    repeat(context, loop, counter);
  }
  flow.mask = effectsOf(loop).returns ? builder.op('v128.andnot', entering, frame.returned.values[0]) : entering;
}

/** The one variable that the step changes, if lanes that have left the loop have no more use for it. */
function findCounter(context: Context, { step }: Loop, deadAfter: readonly Variable[]): Register | undefined {
  if (!step) return undefined;
  const effects = effectsOf(step);
  const [variable] = effects.assigned;
  const isCounter = effects.assigned.size === 1 && onlyComputes(effects) && deadAfter.includes(variable);
  return isCounter ? registerOf(context, variable) : undefined;
}

/** A counter steps in all of its lanes, which saves a mask. */
function takeStep(context: Context, { step }: Loop, counter?: Register): void {
  const { flow } = context;
  const running = flow.mask;
  if (counter) flow.mask = counter.declaredMask;
  if (step && !flow.isDead) evaluate(context, step);
  flow.mask = running;
}

/** The counter's value in each iteration, if the trip count is small and known at compile time. */
function listCounts(context: Context, loop: Loop, counter: Register): Register['values'][] | undefined {
  const { builder, flow } = context;
  const { condition, testsFirst } = loop;
  if (!condition || !testsFirst || builder.nodeCount > UNROLLING_ENDS_AT) return undefined;
  const test = effectsOf(condition);
  const body = effectsOf(loop.body);
  if (test.assigned.size > 0 || !onlyComputes(test)) return undefined;
  // The body must change nothing that the test or the step reads.
  for (const { named } of loop.step ? [test, effectsOf(loop.step)] : [test])
    for (const variable of named) if (body.assigned.has(variable)) return undefined;

  const most = Math.min(
    MAX_UNROLLED_ITERATIONS,
    (body.hasLoop ? MAX_UNROLLED_OUTER_SIZE : MAX_UNROLLED_SIZE) / body.size,
  );
  const initial = counter.values;
  const counts: Register['values'][] = [];
  let goesOn: number | undefined;
  while ((goesOn = evaluate(context, condition)[0].constant) && counts.length + 1 <= most) {
    counts.push(counter.values);
    takeStep(context, loop, counter);
  }
  flow.set(counter, initial);
  return goesOn === 0 ? counts : undefined;
}

function executeBody(context: Context, { body }: Loop): void {
  const { builder, flow, frame } = context;
  const outer = frame.continued;
  const continued = (frame.continued = flow.zeros(1));
  execute(context, body);
  flow.mask = builder.op('v128.or', flow.mask, continued.values[0]);
  frame.continued = outer;
}

function repeat(context: Context, loop: Loop, counter?: Register): void {
  const { builder, flow, frame, discarded } = context;
  const { assigned, returns, discards } = effectsOf(loop);
  const changed = [...assigned].flatMap((variable) => registerOf(context, variable) ?? []);
  if (returns) changed.push(frame.result, frame.returned);
  if (discards) changed.push(discarded);

  let coveredLanes = context.covered;
  const opening = flow.loop(changed, (exitUnless) => {
    if (!loop.testsFirst) executeBody(context, loop);
    if (loop.condition && !flow.isDead) {
      const [condition] = evaluate(context, loop.condition);
      flow.mask = builder.op('v128.and', flow.mask, condition);
    }
    const lanes = builder.op('v128.andnot', flow.mask, discarded.values[0]);
    coveredLanes = builder.op('v128.and', lanes, context.covered);
    exitUnless(lanes);
    if (loop.testsFirst) executeBody(context, loop);
    takeStep(context, loop, counter);
  });
  builder.loops.push({ opening, coveredLanes });
  if (discarded.values[0].constant !== 0) builder.unmasked.push(opening);
}
