// Code sinking, for the passes that skip work. Some operands matter only in some lanes, such as the sides of a select.
// All that is computed for such an operand alone moves into a branch just before its user.
import type { Graph } from '../ir/graph.js';
import { type Node, commonType, phisOf, sourceOf } from '../ir/node.js';
import { OPERATIONS } from '../ir/operations.js';
import { costOf } from './costs.js';

/** The lanes in which an operand matters: where a mask is set or clear, or where a float is not zero. */
export interface Demand {
  value: Node;
  test: 'set' | 'clear' | 'nonzero';
}

/** A branch that may be made. They form a tree, in which `undefined` stands for code that always runs. */
interface Branch {
  demand: Demand;
  parent: Branch | undefined;
  depth: number;
  /** The first of its users. */
  before: Node;
  cost: number;
  isWorthwhile: boolean;
  nodes: Node[];
  /** Once it has been made. */
  opening?: Node;
}

function commonAncestor(a: Branch | undefined, b: Branch | undefined): Branch | undefined {
  while (a && b && a !== b) {
    if (a.depth > b.depth) a = a.parent;
    else b = b.parent;
  }
  return a === b ? a : undefined;
}

export interface Sinking {
  demandOf: (user: Node, operand: number) => Demand | undefined;
  /** A branch around less costs more than it saves. */
  leastCost: (demand: Demand) => number;
}

/** Walks back through the body, and finds for each node the innermost branch that holds all its uses. */
function planBranches({ body, nodeCount }: Graph, { demandOf, leastCost }: Sinking) {
  const homes = new Array<Branch | undefined>(nodeCount);
  const isUsed = new Uint8Array(nodeCount);
  const branches: Branch[] = [];
  const latest = new Map<Node, Branch[]>();

  function need(value: Node, branch?: Branch): void {
    if (value.isInvariant) return;
    const { id, region } = sourceOf(value);
    if (region !== branch?.before.region) branch = undefined;
    homes[id] = isUsed[id] ? commonAncestor(homes[id], branch) : branch;
    isUsed[id] = 1;
  }
  /** Users share a branch, unless some of its code lies between them. */
  function branchFor(user: Node, demand: Demand, parent: Branch | undefined): Branch {
    const known = latest.get(demand.value) ?? [];
    let branch = known.find((other) => other.demand.test === demand.test);
    if (!branch || branch.parent !== parent || branch.cost > 0 || branch.before.region !== user.region) {
      branch = {
        demand,
        parent,
        depth: (parent?.depth ?? 0) + 1,
        before: user,
        cost: 0,
        isWorthwhile: false,
        nodes: [],
      };
      branches.push(branch);
      latest.set(demand.value, [branch, ...known.filter((other) => other.demand.test !== demand.test)]);
    }
    branch.before = user;
    return branch;
  }

  for (const node of body) for (const phi of phisOf(node)) for (const arg of phi.args) need(arg);
  for (const { instruction, args } of body) if (instruction.kind === 'loop') need(args[0]);
  for (let at = body.length - 1; at >= 0; at--) {
    const node = body[at];
    if (!node.isPure && node.instruction.kind !== 'lookUp') homes[node.id] = undefined;
    const home = homes[node.id];
    if (home) home.cost += costOf(node);
    node.args.forEach((arg, operand) => {
      if (arg.isInvariant) return;
      const demand = demandOf(node, operand);
      if (demand) need(demand.value, home);
      need(arg, demand ? branchFor(node, demand, home) : home);
    });
  }

  for (const branch of [...branches].reverse()) {
    branch.isWorthwhile = branch.cost >= leastCost(branch.demand);
    if (branch.parent) branch.parent.cost += branch.cost;
  }
  return { homes, branches: branches.filter(({ isWorthwhile }) => isWorthwhile) };
}

/** Needs a graph without dead code. Returns each user that got a zero for a skipped operand, with the conditions. */
export function sinkIntoBranches(graph: Graph, sinking: Sinking): Map<Node, Node[]> {
  const { homes, branches } = planBranches(graph, sinking);
  const users = new Map<Node, Node[]>();
  if (branches.length === 0) return users;

  function homeOf(node: Node): Branch | undefined {
    let branch = node.isPure || node.instruction.kind === 'lookUp' ? homes[node.id] : undefined;
    while (branch && !branch.isWorthwhile) branch = branch.parent;
    return branch;
  }
  const branchesBefore = new Map<Node, Branch[]>();
  for (const branch of branches)
    branchesBefore.set(branch.before, [...(branchesBefore.get(branch.before) ?? []), branch]);
  const outermost: Node[] = [];
  for (const node of graph.body) (homeOf(node)?.nodes ?? outermost).push(node);

  const body: Node[] = [];
  function open({ value, test }: Demand, region: Node | undefined): Node {
    let mask = value;
    if (test !== 'set') {
      mask =
        test === 'clear'
          ? graph.create(OPERATIONS['v128.not'], [value])
          : graph.create(OPERATIONS['f32x4.ne'], [value, graph.int(0)]);
      Object.assign(mask, {
        isPure: true,
        isInvariant: value.isInvariant,
        region: value.isInvariant ? undefined : region,
      });
      (value.isInvariant ? graph.prologue : body).push(mask);
    }
    const opening = Object.assign(graph.create({ kind: 'if', phis: [] }, [mask]), { region });
    body.push(opening);
    return opening;
  }
  function leave(value: Node, opening: Node, user: Node): Node {
    users.set(user, [...(users.get(user) ?? []), opening.args[0]]);
    const known = phisOf(opening).find(({ args }) => args[1] === value);
    if (known) return known;
    const phi = Object.assign(graph.create({ kind: 'phi' }, [graph.int(0), value]), {
      region: opening,
      type: commonType([value]),
    });
    phisOf(opening).push(phi);
    return phi;
  }
  function place(nodes: readonly Node[], home?: Branch): void {
    for (const node of nodes) {
      if (home) node.region = home.opening;
      for (const branch of branchesBefore.get(node) ?? []) {
        const opening = (branch.opening = open(branch.demand, node.region));
        place(branch.nodes, branch);
        body.push(Object.assign(graph.create({ kind: 'end', opening }), { region: opening }));
      }
      node.args.forEach((arg, operand) => {
        const from = homeOf(sourceOf(arg));
        if (from && from.depth > (home?.depth ?? 0)) node.args[operand] = leave(arg, from.opening!, node);
      });
      body.push(node);
    }
  }
  place(outermost);
  graph.body = body;
  return users;
}
