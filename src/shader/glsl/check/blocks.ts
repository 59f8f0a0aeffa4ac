// Uniform blocks and their layouts.
import { Problem } from '../../problem.js';
import type { NodeOf, Qualifiers } from '../parse/syntax.js';
import type { BlockLayout, Context } from './context.js';
import { allowOnly, checkMembers, sized, withSize } from './declared-types.js';
import { structOf } from './named-types.js';
import { hasSampler } from './type-rules.js';

export function checkDefaultLayout(context: Context, { qualifiers, at }: NodeOf<'defaults'>): void {
  if (!qualifiers.layout || qualifiers.storage?.text !== 'uniform')
    throw new Problem('this declaration needs a type and a name', at);
  allowOnly(qualifiers, ['layout', 'storage'], 'a default layout');
  context.defaultLayout = applyLayout(context, context.defaultLayout, qualifiers, false);
}

export function checkBlock(context: Context, { qualifiers, name, members, instance }: NodeOf<'interface'>): void {
  if (qualifiers.storage?.text !== 'uniform') {
    throw new Problem('only uniforms can be grouped in a block; declare inputs and outputs one by one', name.at);
  }
  allowOnly(qualifiers, ['layout', 'storage'], 'a uniform block');
  const layout = applyLayout(context, context.defaultLayout, qualifiers, false);
  context.declare(name, { kind: 'block' });

  const checked = checkMembers(context, members);
  for (const { field, qualifiers: own, at } of checked) {
    const repeatsUniform = own.storage?.text === 'uniform';
    allowOnly(
      own,
      repeatsUniform ? ['layout', 'precision', 'storage'] : ['layout', 'precision'],
      'a member of a uniform block',
    );
    if (hasSampler(field.type)) throw new Problem('a uniform block cannot hold a sampler', at);
    field.rowMajor = applyLayout(context, layout, own, true).rowMajor;
  }

  const block = { name: name.text, isMember: !instance };
  const common = { storage: 'uniform', block, packing: layout.packing, isUsed: false } as const;
  if (!instance) {
    for (const { field, at } of checked) context.declareVariable({ ...field, ...common, at });
    return;
  }
  const { text, at } = instance.name;
  const struct = structOf(
    name.text,
    checked.map(({ field }) => field),
    name.at,
  );
  const type = sized(withSize(context, { type: struct, isUnsized: false }, instance.size, at), at);
  context.declareVariable({ ...common, name: text, type, at });
}

function applyLayout(
  context: Context,
  inherited: BlockLayout,
  { layout = [] }: Qualifiers,
  isMember: boolean,
): BlockLayout {
  let { packing, rowMajor } = inherited;
  for (const { name, value } of layout) {
    const { text, at } = name;
    if (text === 'row_major' || text === 'column_major') rowMajor = text === 'row_major';
    else if (!isMember && (text === 'shared' || text === 'packed' || text === 'std140')) packing = text;
    else
      throw new Problem(`'${text}' is not a layout qualifier for ${isMember ? 'a member of ' : ''}a uniform block`, at);
    if (context.dialect.webgl && packing !== 'std140')
      throw new Problem(`WebGL has the layout std140, but not '${text}'`, at);
    if (value !== undefined) throw new Problem(`'${text}' takes no value`, at);
  }
  return { packing, rowMajor };
}
