// Occlusion queries, and those of the primitives that transform feedback writes.
import type { Query } from '../../device/index.js';
import { call, type CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { EnumMap, hex, invalidEnum, invalidOperation } from '../api/errors.js';
import { GLenum, nullable } from '../api/idl.js';
import { GlObject, WebGLQuery, checkLive, objectCalls, objectOf } from '../api/objects.js';
import type { Context, Task } from '../context/context.js';

class QueryObject extends GlObject {
  /** Its first use decides this for good. */
  target: number | undefined;
  samples: Query | undefined;
  primitives = 0;
  /** Undefined while it is active. */
  endedIn: Readonly<Task> | undefined;

  constructor(context: Context) {
    super(context, WebGLQuery);
  }

  get result(): number {
    return this.samples ? Number(this.samples.anyPassed) : this.primitives;
  }

  protected override free(): void {
    this.samples?.dispose();
  }
}

/** The queries that are active. Both kinds of occlusion query share a slot. */
export class QueryState {
  occlusion: QueryObject | undefined = undefined;
  feedback: QueryObject | undefined = undefined;
}

const SLOTS = new EnumMap<keyof QueryState>('a query target', [
  [GL.ANY_SAMPLES_PASSED, 'occlusion'],
  [GL.ANY_SAMPLES_PASSED_CONSERVATIVE, 'occlusion'],
  [GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 'feedback'],
]);

function activeQuery({ queries }: Context, target: number): QueryObject | undefined {
  const query = queries[SLOTS.get(target)];
  return query?.target === target ? query : undefined;
}

function beginQuery(context: Context, target: number, query: QueryObject): void {
  const slot = SLOTS.get(target);
  checkLive(context, query);
  if (context.queries[slot]) invalidOperation('a query of that kind is already active');
  if ((query.target ?? target) !== target) invalidOperation('the query has been used with another target');
  const samples = slot === 'occlusion' ? context.queue.createQuery(query) : undefined;
  query.samples?.dispose();
  query.samples = samples;
  query.primitives = 0;
  query.target = target;
  query.endedIn = undefined;
  context.queries[slot] = query;
}

function endQuery(context: Context, target: number): void {
  const query = activeQuery(context, target) ?? invalidOperation('no query of that target is active');
  query.endedIn = context.tasks.current;
  context.queries[SLOTS.get(target)] = undefined;
}

function getQuery(context: Context, target: number, name: number): unknown {
  if (name !== GL.CURRENT_QUERY) invalidEnum(`${hex(name)} is not CURRENT_QUERY`);
  return activeQuery(context, target)?.handle ?? null;
}

function getQueryParameter(context: Context, query: QueryObject, name: number): unknown {
  checkLive(context, query);
  if (!query.endedIn) invalidOperation(query.target ? 'the query is active' : 'the query has never been begun');
  const { isOver } = query.endedIn;
  if (name === GL.QUERY_RESULT_AVAILABLE) return isOver && !query.samples?.isUnderWay;
  if (name === GL.QUERY_RESULT) return isOver ? query.result : 0;
  invalidEnum(`${hex(name)} is not a parameter of a query`);
}

const QueryArgument = objectOf<QueryObject>(WebGLQuery);
const MaybeQuery = nullable(QueryArgument);

export const QUERIES: CallGroup = {
  webgl2: {
    ...objectCalls('Query', MaybeQuery, {
      create: (context) => new QueryObject(context),
      unbind(context, query) {
        if (query.target !== undefined && !query.endedIn) endQuery(context, query.target);
      },
      exists: (query) => query.target !== undefined,
    }),
    beginQuery: call([GLenum, QueryArgument], beginQuery),
    endQuery: call([GLenum], endQuery),
    getQuery: call([GLenum, GLenum], getQuery, null),
    getQueryParameter: call([QueryArgument, GLenum], getQueryParameter, null),
  },
};
