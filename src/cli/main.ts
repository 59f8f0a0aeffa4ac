#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../../package.json';
import type { InfoOptions } from './info.js';
import { wholeNumber } from './options.js';
import { addTimeoutOption, addLoadOptions, defineRender } from './render-command.js';
import { fail, nameOf, plainText } from './terminal.js';
import type { ViewOptions } from './view.js';

const EXAMPLES = `
Examples:
  rastrum render chair.glb -o chair.png
  rastrum render models/*.glb -o thumbnails --size 256x256
  rastrum info chair.glb --json
  rastrum view chair.glb
  rastrum render --help`;

/** A complaint about the arguments may repeat a URL. */
const complaint = (text: string): string =>
  plainText(
    text
      .trim()
      .replace(/https?:\/\/[^\s']+/gi, nameOf)
      .replaceAll('\n', ' '),
  );

const program = new Command('rastrum')
  .description('3D rendering without a GPU')
  .version(version)
  .addHelpText('after', EXAMPLES)
  .configureOutput({ outputError: (text, write) => write(`${complaint(text)}\n`) });

defineRender(program.command('render'));

addTimeoutOption(addLoadOptions(program.command('info')))
  .description('describe a model: its size, contents, cameras and animations')
  .argument('<model>', 'a glTF, GLB, OBJ, STL or PLY file or URL')
  .option('--json', 'print JSON')
  .addHelpText('after', '\nExamples:\n  rastrum info chair.glb\n  rastrum info chair.glb --json | jq .triangles')
  .action(async (model: string, options: InfoOptions) => (await import('./info.js')).info(model, options));

addLoadOptions(program.command('view'))
  .description('serve the viewer on this machine')
  .argument('[model]', 'a glTF, GLB, OBJ, STL or PLY file to open in it')
  .option('--port <number>', 'the port on 127.0.0.1 (default: a free one)', wholeNumber(0, 65535))
  .addHelpText('after', '\nExamples:\n  rastrum view chair.glb\n  rastrum view part.stl --port 8080')
  .action(async (model: string | undefined, options: ViewOptions) => (await import('./view.js')).view(model, options));

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));
await program.parseAsync().catch(fail);
