import { expect, test } from 'vitest';
import { openFolder } from '../cli/command.js';
import { listDeclarations } from './declarations.js';

const PREFACE = `The public API, generated from the built package.
After a change that is meant: npm test -- test/api --update`;

test('docs/api.txt lists every export and every flag', async () => {
  const { run } = openFolder({});
  const helpOf = (line: string) => run(line).stdout.split('\nExamples:')[0].trim();
  const overview = helpOf('--help');
  const commands = [...overview.split('Commands:')[1].matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => name);
  const sections = [
    ...listDeclarations(),
    ['The command', [overview, ...commands.map((name) => helpOf(`${name} --help`))].join('\n\n')],
  ];
  const listing = [PREFACE, ...sections.map(([heading, text]) => `===== ${heading} =====\n\n${text}`)].join('\n\n');
  await expect(`${listing}\n`).toMatchFileSnapshot('../../docs/api.txt');
});
