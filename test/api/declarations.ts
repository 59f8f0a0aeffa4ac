// Lists what the package's entry points export, from the declarations in dist/.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import manifest from '../../package.json';

const printer = ts.createPrinter({ removeComments: true });
const byName = (a: ts.Symbol, b: ts.Symbol) => (a.name < b.name ? -1 : 1);
const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function print({ declarations = [] }: ts.Symbol): string {
  const lines = declarations.flatMap((node) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
    return (ts.isVariableDeclaration(node) ? `const ${text};` : text.replace(/^(export )?(declare )?/, '')).split('\n');
  });
  return lines.filter((line) => !/^\s*(private |#private)/.test(line)).join('\n');
}

/** A section for each entry point, and one for the types that they name without exporting them. */
export function listDeclarations(): [heading: string, text: string][] {
  const entries = Object.entries(manifest.exports).flatMap(([path, files]) => {
    if (typeof files === 'string') return [];
    const { types } = 'types' in files ? files : files.default;
    return [{ name: manifest.name + path.slice(1), file: fromRoot(types) }];
  });
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const sections = entries.map(({ name, file }): [string, ts.Symbol[]] => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is missing: run "npm run build"`);
    return [name, checker.getExportsOfModule(module).map(resolve)];
  });

  const exported = sections.flatMap(([, symbols]) => symbols);
  const reached = new Set(exported);
  function follow(node: ts.Node): void {
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = named && resolve(named);
    const { Type, TypeParameter, Function, BlockScopedVariable } = ts.SymbolFlags;
    if (
      symbol &&
      symbol.declarations?.length &&
      symbol.flags & ((Type & ~TypeParameter) | Function | BlockScopedVariable)
    )
      reached.add(symbol);
    ts.forEachChild(node, follow);
  }
  // A set's loop also visits what is added on the way.
  for (const symbol of reached) symbol.declarations?.forEach(follow);
  sections.push(['Named above, but not exported', [...reached].slice(exported.length)]);

  return sections.map(([heading, symbols]) => [heading, symbols.sort(byName).map(print).join('\n')]);
}
