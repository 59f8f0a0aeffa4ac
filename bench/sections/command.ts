// `rastrum render` and a poppygl script, each a fresh process at its default quality, with Node's start-up counted.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { loadModel } from 'rastrum/loaders';
import { checkSilhouettes } from '../agreement.js';
import { CORES, fromBuild, fromRoot, hasPeer, runNode } from '../environment.js';
import { withRatios, type Row } from '../figures.js';
import { race, rastrumOn, type Contestant } from '../race.js';
import { frameShot } from '../shot.js';
import { measureEach, type Run, type Section } from './section.js';

function timeProcess(args: string[]): number[] {
  const start = performance.now();
  runNode(args);
  return [performance.now() - start];
}

async function raceCommands(file: string, { scratch, effort }: Run): Promise<Row> {
  const { camera, ...shot } = frameShot((await loadModel(file)).scene, 800, 600);
  const output = join(scratch, 'command.png');
  const view = [`--eye=${shot.eye.join()}`, `--target=${shot.target.join()}`, `--fov=${shot.fovDegrees}`];
  const commands: Record<string, string[]> = {
    [rastrumOn(CORES)]: [
      fromRoot('dist/cli.js'),
      'render',
      file,
      '-o',
      output,
      `--size=${shot.width}x${shot.height}`,
      ...view,
    ],
  };
  if (hasPeer('poppygl'))
    commands.poppygl = [fromBuild('scripts/poppygl-command.js'), file, output, JSON.stringify(shot)];

  const pictures: Record<string, Uint8Array> = {};
  const contestants: Record<string, Contestant> = {};
  for (const [name, args] of Object.entries(commands)) {
    // This run also brings the files into the system's cache.
    runNode(args);
    pictures[name] = new Uint8Array(decode(readFileSync(output)).data);
    rmSync(output);
    contestants[name] = () => timeProcess(args);
  }
  const agreement = checkSilhouettes(shot.width, pictures);
  return withRatios({ ...(await race(contestants, effort.rounds)), ...agreement }, [['poppygl', rastrumOn(CORES)]]);
}

export const command: Section = async (run) => ({
  title: 'The whole command, from start to an 800×600 PNG',
  isRace: true,
  rows: await measureEach(run.models, (file) => raceCommands(file, run)),
});
