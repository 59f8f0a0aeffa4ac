import { Problem } from '../error.js';
import type { NodeOf, StatementNode } from '../parse/syntax.js';
import type { Expression, Statement } from '../tree.js';
import type { Context } from './context.js';
import { checkExpression } from './expressions.js';
import { convert } from './type-rules.js';
import { checkInteger, constantValue } from './values.js';

type Label = number | 'default';

export function checkSwitch(
  context: Context,
  node: NodeOf<'switch'>,
  checkStatement: (node: StatementNode) => Statement[],
): Statement {
  const selector = checkExpression(context, node.selector);
  checkInteger(selector, 'the value of a switch');
  const sections: { labels: Label[]; body: Statement[] }[] = [];
  const seen = new Set<Label>();

  context.openSwitches++;
  context.inScope(() => {
    node.body.forEach((part, index) => {
      if (part.kind !== 'label') {
        const section = sections.at(-1);
        if (!section) throw new Problem("a switch must start with 'case' or 'default'", part.at);
        for (const statement of checkStatement(part)) section.body.push(statement);
        return;
      }
      const label = checkLabel(context, part, selector);
      if (seen.has(label))
        throw new Problem(`this switch already has ${part.value ? `case ${label}` : 'a default'}`, part.at);
      seen.add(label);
      if (node.body[index - 1]?.kind === 'label') sections[sections.length - 1].labels.push(label);
      else sections.push({ labels: [label], body: [] });
    });
  });
  context.openSwitches--;

  const last = node.body.at(-1);
  if (last?.kind === 'label')
    throw new Problem("the last label of a switch needs a statement, such as 'break;'", last.at);
  return { kind: 'switch', at: node.at, selector, sections };
}

function checkLabel(context: Context, { value }: NodeOf<'label'>, selector: Expression): Label {
  if (!value) return 'default';
  const label = convert(context, checkExpression(context, value), selector.type, 'a case label of this switch');
  return constantValue(context, label, 'a case label')[0];
}
