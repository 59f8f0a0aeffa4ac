// The options and help of `rastrum render`.
import { type Command, Option } from 'commander';
import { PROJECTION_NAMES, VIEW_NAMES } from 'rastrum';
import * as parse from './options.js';
import { render } from './render.js';

const EXAMPLES = `
Examples:
  rastrum render chair.glb                              writes chair.png
  rastrum render models/*.glb -o thumbnails --size 256x256
  rastrum render part.stl --up z --four-views --style hidden-line --background '#ffffff'
  rastrum render fox.glb --animation Run --time 0.4 --view left
  rastrum render room.gltf --eye 2,1.6,3 --target 0,1,0 --fov 60
  rastrum render chair.glb --environment loft.hdr --background environment
  rastrum render vase.obj --turntable 36 -o frames      writes frames/vase-000.png and on
  rastrum render fox.glb --animation Run --animated -o run.webp`;

const PLACEMENT = ['view', 'projection', 'eye', 'target', 'fov'];
const UP_AXES = ['x', 'y', 'z', '-x', '-y', '-z', 'auto'];
const DEPTH = { samples: 1, background: [0, 0, 0, 1] };

const parsed = (flags: string, description: string, parser: (text: string) => unknown) =>
  new Option(flags, description).argParser(parser);
const choice = (flags: string, description: string, names: readonly string[]) =>
  new Option(flags, description).choices(names);

/** The options that say how to read a model. */
export function addLoadOptions(command: Command): Command {
  return command
    .option('--scene <number>', "which of a glTF file's scenes, from 0", parse.wholeNumber(0))
    .option('--allow-outside', 'let a model read files outside its own folder or origin')
    .option(
      '--memory-limit <MB>',
      'refuse a model that needs more (default, to be read: 512, plus 256 times the size of its files)',
      parse.parseMegabytes,
    );
}

export const addTimeoutOption = (command: Command): Command =>
  command.option('--timeout <seconds>', 'give up on a model that takes longer', parse.parsePositive);

export function defineRender(command: Command): void {
  const groups = {
    'Output:': [
      new Option('-o, --output <path>', 'a .png, .jpg or .webp file, or a folder (default: the current folder)'),
      new Option('--force', 'let a picture whose name the command chose replace a file that the command did not write'),
      choice('--format <type>', 'of the files in a folder; png unless given', ['png', 'jpg', 'jpeg', 'webp']),
      parsed(
        '--quality <percent>',
        'of JPEG and WebP; at 100, WebP loses nothing (default: 90)',
        parse.wholeNumber(1, 100),
      ),
      parsed('--size <WxH>', 'in pixels', parse.parseSize).default(parse.parseSize('800x600'), '800x600'),
      parsed(
        '--background <color>',
        "'#rrggbb', transparent or environment (default: transparent)",
        parse.parseBackground,
      ),
      parsed('--samples <count>', 'samples per pixel, 1 or 4', parse.parseSamples).default(4),
      parsed(
        '--supersample <factor>',
        'draws that many times as large, and averages (default: 1)',
        parse.wholeNumber(1, 8),
      ),
      parsed('--threads <count>', 'threads to draw with (default: one per core)', parse.wholeNumber(1, 64)),
    ],
    'Camera:': [
      choice('--view <name>', 'where to look from; three-quarter unless given', VIEW_NAMES),
      choice('--projection <name>', 'what the view implies unless given', PROJECTION_NAMES),
      choice('--up <axis>', "the model's up; y unless given. auto goes by its exporter, or a flat base", UP_AXES),
      parsed('--eye <x,y,z>', 'the point to look from', parse.parsePoint).conflicts('view'),
      parsed('--target <x,y,z>', 'the point to look at (default: the middle of the model)', parse.parsePoint),
      parsed('--fov <degrees>', 'vertical field of view (default: 40)', parse.parseDegrees),
      new Option('--camera <name|number>', "one of the file's own cameras, from 0").conflicts(PLACEMENT),
      new Option('--keep-strays', 'frame everything, even if a few far strays make the rest a dot'),
    ],
    'Look:': [
      choice('--shading <mode>', "each material's unless given", [
        'physical',
        'lambert',
        'flat',
        'unlit',
        'normals',
        'depth',
      ]),
      choice('--style <name>', 'solid unless given', ['solid', 'wireframe', 'hidden-line', 'solid-with-edges']),
      choice('--texture-filter <name>', "each texture's own unless given; nearest suits pixel art", [
        'linear',
        'nearest',
      ]),
      parsed('--point-size <pixels>', 'of all points (default: by their density)', parse.parsePointSize),
      choice('--lights <source>', "auto, unless given, is the studio and the file's", ['auto', 'studio', 'file']),
      new Option(
        '--environment <file>',
        "an HDR, EXR, PNG or JPEG panorama that lights the model in the studio's place",
      ),
      parsed('--environment-rotation <degrees>', 'turns the panorama about the up axis (default: 0)', parse.parseAngle),
      new Option('--shadows', 'soft shadows and ambient occlusion, on the model and on an unseen ground'),
      parsed('--exposure <factor>', 'multiplies lit colours (default: 1)', parse.parseAmount),
      new Option('--variant <name>', "one of a glTF file's sets of materials"),
      new Option('--animation <name|number>', 'the animation to pose the model with, from 0'),
      parsed('--time <seconds>', 'the moment of the animation (default: 0)', parse.parseAmount),
    ],
    'Kinds of picture:': [
      parsed('--turntable <frames>', 'numbered frames of one full turn', parse.wholeNumber(1, 100_000)),
      new Option('--animated', 'one looping PNG or WebP file of the turntable, or else of the animation'),
      parsed('--fps <count>', 'frames per second of an animated file (default: 25)', parse.wholeNumber(1, 60)),
      new Option('--four-views', 'top, isometric, front and right on a sheet').conflicts([
        ...PLACEMENT,
        'camera',
        'stereo',
      ]),
      choice('--stereo <layout>', 'a picture for each eye', ['side-by-side', 'red-cyan']),
      new Option('--depth', 'a depth image: near is white, far is black, and edges are not smoothed')
        .implies(DEPTH)
        .conflicts(['shading', 'supersample']),
      parsed('--depth-bits <bits>', 'as --depth, with 8 or 16 bits', parse.parseDepthBits)
        .implies({ ...DEPTH, depth: true })
        .conflicts(['shading', 'supersample']),
    ],
  };
  command
    .description('draw models, framed and lit, to PNG, JPEG or WebP files')
    .argument('<model...>', 'glTF, GLB, OBJ, STL or PLY files or URLs');
  for (const [heading, options] of Object.entries(groups))
    for (const option of options) command.addOption(option.helpGroup(heading));
  addTimeoutOption(addLoadOptions(command)).addHelpText('after', EXAMPLES).action(render);
}
