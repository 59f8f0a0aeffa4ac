// A shader as it was written: names are not yet resolved, and nothing has a type.
import type { Position } from '../../problem.js';
import type { ArithmeticOperator, BinaryOperator, UnaryOperator } from '../tree.js';
import type { ScalarKind } from '../types.js';

export interface Name {
  text: string;
  at: Position;
}

export type ExpressionNode = { at: Position } & (
  | { kind: 'literal'; scalar: ScalarKind; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'unary'; operator: UnaryOperator; operand: ExpressionNode }
  | { kind: 'binary'; operator: BinaryOperator; left: ExpressionNode; right: ExpressionNode }
  | { kind: 'assign'; operator?: ArithmeticOperator; target: ExpressionNode; value: ExpressionNode }
  | { kind: 'increment'; operator: '+' | '-'; isPrefix: boolean; target: ExpressionNode }
  | { kind: 'conditional'; condition: ExpressionNode; whenTrue: ExpressionNode; whenFalse: ExpressionNode }
  | { kind: 'sequence'; first: ExpressionNode; second: ExpressionNode }
  | { kind: 'member'; object: ExpressionNode; name: string }
  | { kind: 'length'; object: ExpressionNode }
  | { kind: 'index'; object: ExpressionNode; index: ExpressionNode }
  /** Of a function or a constructor. */
  | { kind: 'call'; name: string; size?: ArraySize; args: ExpressionNode[] }
);

export type NodeOf<Kind> = Extract<ExpressionNode | StatementNode | ExternalNode, { kind: Kind }>;

export type ArraySize = ExpressionNode | 'unsized';

export interface Qualifiers {
  layout?: { name: Name; value?: number }[];
  invariant?: Name;
  interpolation?: Name;
  centroid?: Name;
  constant?: Name;
  storage?: Name;
  precision?: Name;
}

export interface TypeNode {
  at: Position;
  /** Empty for a struct without a name. */
  name: string;
  /** Present where a struct is defined. */
  members?: VariablesNode[];
  size?: ArraySize;
}

export interface Declarator {
  name: Name;
  size?: ArraySize;
  initializer?: ExpressionNode;
}

export interface VariablesNode {
  kind: 'variables';
  at: Position;
  qualifiers: Qualifiers;
  type: TypeNode;
  declarators: Declarator[];
}

export interface PrecisionNode {
  kind: 'precision';
  at: Position;
  precision: Name;
  type: TypeNode;
}

export type ConditionNode = ExpressionNode | VariablesNode;

export type StatementNode =
  | VariablesNode
  | PrecisionNode
  | ({ at: Position } & (
      | { kind: 'block'; body: StatementNode[] }
      | { kind: 'expression'; expression: ExpressionNode }
      | { kind: 'if'; condition: ExpressionNode; whenTrue: StatementNode; whenFalse?: StatementNode }
      /** A `while` loop is one with only a condition. */
      | { kind: 'for'; start?: StatementNode; condition?: ConditionNode; step?: ExpressionNode; body: StatementNode }
      | { kind: 'do'; body: StatementNode; condition: ExpressionNode }
      | { kind: 'switch'; selector: ExpressionNode; body: StatementNode[] }
      /** Without a value, `default`. */
      | { kind: 'label'; value?: ExpressionNode }
      | { kind: 'return'; value?: ExpressionNode }
      | { kind: 'break' | 'continue' | 'discard' }
    ));

export interface ParameterNode {
  qualifiers: Qualifiers;
  type: TypeNode;
  name?: Name;
  size?: ArraySize;
}

export type ExternalNode =
  | VariablesNode
  | PrecisionNode
  | {
      kind: 'function';
      qualifiers: Qualifiers;
      result: TypeNode;
      name: Name;
      parameters: ParameterNode[];
      body?: StatementNode[];
    }
  | { kind: 'interface'; qualifiers: Qualifiers; name: Name; members: VariablesNode[]; instance?: Declarator }
  /** As in `layout(std140) uniform;`. */
  | { kind: 'defaults'; at: Position; qualifiers: Qualifiers }
  | { kind: 'invariant'; names: Name[] };
