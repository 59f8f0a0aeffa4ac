// Resolves the names in a shader, gives its expressions types, and holds it to the rules of the language.
import { Problem, START } from '../../problem.js';
import type { WebGlRules } from '../dialect.js';
import type { Stage } from '../error.js';
import { parse } from '../parse/index.js';
import type { ExternalNode } from '../parse/syntax.js';
import { preprocess } from '../preprocess/index.js';
import type { TokenCache } from '../preprocess/token-cache.js';
import type { Shader, Statement } from '../tree.js';
import { checkBlock, checkDefaultLayout } from './blocks.js';
import { checkCallGraph } from './call-graph.js';
import { Context } from './context.js';
import { checkPrecisionStatement } from './declared-types.js';
import { checkFunction } from './functions.js';
import { checkColorOutputs, checkInterfaceVariables, markInvariant } from './interface.js';
import { checkVariables } from './variables.js';

/** Throws a `Problem` at the first fault. Without `strict`, it allows some of what desktop GLSL does. */
export function checkShader(
  source: string,
  stage: Stage,
  strict: boolean,
  webgl?: WebGlRules,
  tokenCache?: TokenCache,
): Shader {
  const { tokens, dialect } = preprocess(source, strict, webgl, tokenCache);
  if (webgl && stage === 'fragment' && dialect.version === 300 && dialect.hasInvariantOutputs)
    throw new Problem("a fragment shader cannot have '#pragma STDGL invariant(all)'", START);
  const context = new Context(stage, dialect);
  const globals = parse(tokens, dialect).flatMap((node) => checkExternal(context, node));
  const main = context.functions.find((record) => record.function.name === 'main');
  if (!main?.function.body) {
    throw new Problem("the shader has no 'void main() { ... }'", tokens.at(-1)?.at ?? START);
  }
  checkCallGraph(context, main);
  if (stage === 'fragment') checkColorOutputs(context);
  return { stage, dialect, invariants: context.invariants, interface: context.interface, globals, main: main.function };
}

function checkExternal(context: Context, node: ExternalNode): Statement[] {
  switch (node.kind) {
    case 'variables':
      if (!node.qualifiers.storage) return checkVariables(context, node);
      checkInterfaceVariables(context, node, node.qualifiers.storage);
      break;
    case 'precision':
      checkPrecisionStatement(context, node);
      break;
    case 'function':
      checkFunction(context, node);
      break;
    case 'interface':
      checkBlock(context, node);
      break;
    case 'defaults':
      checkDefaultLayout(context, node);
      break;
    case 'invariant':
      for (const name of node.names) markInvariant(context, name);
  }
  return [];
}
