import type { Node } from './node.js';

/** Some of a graph's nodes, in the order in which they were added. A `Set` costs several times as much. */
export class NodeSet {
  readonly nodes: Node[] = [];
  private readonly marks: Uint8Array;

  constructor(nodeCount: number) {
    this.marks = new Uint8Array(nodeCount);
  }

  has(node: Node): boolean {
    return this.marks[node.id] === 1;
  }

  readonly add = (node: Node): void => {
    if (this.marks[node.id]) return;
    this.marks[node.id] = 1;
    this.nodes.push(node);
  };
}
