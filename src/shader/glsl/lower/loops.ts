// Lowers loops, and unrolls the short ones so that their counters become constants.
import type { Statement, Variable } from '../tree.js';
import type { Context } from './context.js';
import { type Effects, effectsOf } from './effects.js';
import { evaluate } from './expressions.js';
import type { Slot } from './flow.js';
import { execute } from './statements.js';
import { SlotStorage } from './storage.js';

const MAX_UNROLLED_TURNS = 16;
/** In expressions and statements. A loop that holds another is likely to grow further. */
const MAX_UNROLLED_SIZE = 4096;
const MAX_UNROLLED_OUTER_SIZE = 256;
/** Once a stage has this many instructions, the time to compile matters more. */
const UNROLLING_ENDS_AT = 4000;

type Loop = Statement & { kind: 'loop' };

const onlyComputes = ({ discards, hasLoop }: Effects): boolean => !discards && !hasLoop;

function slotOf(context: Context, variable: Variable): Slot | undefined {
  const storage = context.variables.get(variable);
  return storage instanceof SlotStorage ? storage.slot : undefined;
}

/** `dying` are variables that nothing reads after the loop. */
export function executeLoop(context: Context, loop: Loop, dying: readonly Variable[]): void {
  const { builder, flow, activation } = context;
  const entering = flow.mask;
  builder.at = loop.at;
  const counter = findCounter(context, loop, dying);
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
  flow.mask = effectsOf(loop).returns ? builder.op('v128.andnot', entering, activation.returned.values[0]) : entering;
}

/** The one variable that the step changes, if lanes that have left the loop have no more use for it. */
function findCounter(context: Context, { step }: Loop, dying: readonly Variable[]): Slot | undefined {
  if (!step) return undefined;
  const effects = effectsOf(step);
  const [variable] = effects.assigned;
  const isCounter = effects.assigned.size === 1 && onlyComputes(effects) && dying.includes(variable);
  return isCounter ? slotOf(context, variable) : undefined;
}

/** A counter steps in all of its lanes, which saves a mask. */
function takeStep(context: Context, { step }: Loop, counter?: Slot): void {
  const { flow } = context;
  const running = flow.mask;
  if (counter) flow.mask = counter.owners;
  if (step && !flow.isDead) evaluate(context, step);
  flow.mask = running;
}

/** The counter's value in each turn, if the turns are few and known at compile time. */
function listCounts(context: Context, loop: Loop, counter: Slot): Slot['values'][] | undefined {
  const { builder, flow } = context;
  const { condition, testsFirst } = loop;
  if (!condition || !testsFirst || builder.nodeCount > UNROLLING_ENDS_AT) return undefined;
  const test = effectsOf(condition);
  const body = effectsOf(loop.body);
  if (test.assigned.size > 0 || !onlyComputes(test)) return undefined;
  // The body must change nothing that the test or the step reads.
  for (const { named } of loop.step ? [test, effectsOf(loop.step)] : [test])
    for (const variable of named) if (body.assigned.has(variable)) return undefined;

  const most = Math.min(MAX_UNROLLED_TURNS, (body.hasLoop ? MAX_UNROLLED_OUTER_SIZE : MAX_UNROLLED_SIZE) / body.size);
  const initial = counter.values;
  const counts: Slot['values'][] = [];
  let goesOn: number | undefined;
  while ((goesOn = evaluate(context, condition)[0].constant) && counts.length + 1 <= most) {
    counts.push(counter.values);
    takeStep(context, loop, counter);
  }
  flow.set(counter, initial);
  return goesOn === 0 ? counts : undefined;
}

function executeBody(context: Context, { body }: Loop): void {
  const { builder, flow, activation } = context;
  const outer = activation.continued;
  const continued = (activation.continued = flow.zeros(1));
  execute(context, body);
  flow.mask = builder.op('v128.or', flow.mask, continued.values[0]);
  activation.continued = outer;
}

function repeat(context: Context, loop: Loop, counter?: Slot): void {
  const { builder, flow, activation, discarded } = context;
  const { assigned, returns, discards } = effectsOf(loop);
  const changed = [...assigned].flatMap((variable) => slotOf(context, variable) ?? []);
  if (returns) changed.push(activation.result, activation.returned);
  if (discards) changed.push(discarded);

  let coveredLanes = context.covered;
  const node = flow.loop(changed, (exitUnless) => {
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
  context.loops.push({ node, coveredLanes });
}
