#!/usr/bin/env node
import { Command, Option } from 'commander';
import { PROJECTION_NAMES, VIEW_NAMES } from 'rastrum';
import { version } from '../../package.json';
import { parseBackground, parseSamples, parseSize, parseThreads } from './options.js';
import { render } from './render.js';

const program = new Command('rastrum').description('3D rendering without a GPU').version(version);

const parsedOption = (flags: string, description: string, parse: (text: string) => unknown, defaultText: string) =>
  new Option(flags, description).argParser(parse).default(parse(defaultText), defaultText);

program
  .command('render')
  .description('draw a model, framed and lit, to a PNG file')
  .argument('<model>', 'a .glb or .gltf file')
  .option('-o, --output <file>', "the PNG file to write (default: the model's name, in the current folder)")
  .addOption(parsedOption('--size <WxH>', 'width and height in pixels', parseSize, '800x600'))
  .addOption(new Option('--view <name>', 'where to look from; three-quarter unless given').choices(VIEW_NAMES))
  .addOption(new Option('--projection <name>', 'what the view implies unless given').choices(PROJECTION_NAMES))
  .addOption(parsedOption('--background <color>', "'#rrggbb' or transparent", parseBackground, '#8090a0'))
  .addOption(parsedOption('--samples <count>', 'samples per pixel, 1 or 4', parseSamples, '4'))
  .option('--threads <count>', 'threads to draw with (default: one per core)', parseThreads)
  .action(render);

try {
  await program.parseAsync();
} catch (error) {
  program.error(`error: ${error instanceof Error ? error.message : String(error)}`);
}
