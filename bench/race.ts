// Times contestants in turn, round after round, so that the machine's noise falls on all alike.
import { figure, median, type Row } from './figures.js';
import type { Drawer } from './job.js';

/** A turn lasts until it has had both. */
export interface Turn {
  frames: number;
  seconds: number;
}

export interface Effort extends Turn {
  rounds: number;
}

/** Takes one turn, and returns the milliseconds of each frame in it. */
export type Contestant = () => number[] | Promise<number[]>;
export type Timer = (drawer: Drawer, turn: Turn) => Promise<number[]>;

export const rastrumOn = (threads: number) => `Rastrum/${threads}`;

/** For frames so slow that a usual turn would not warm them up. */
export const withLongTurns = (effort: Effort): Effort => ({ ...effort, seconds: 5 * effort.seconds });

export const timeFrames: Timer = async (drawer, { frames, seconds }) => {
  const times: number[] = [];
  const end = performance.now() + seconds * 1000;
  while (times.length < frames || performance.now() < end) {
    const start = performance.now();
    await drawer.drawFrame();
    times.push(performance.now() - start);
  }
  return times;
};

/** A round counts as the median of its frames. Each round starts with the next contestant. */
export async function race(contestants: Record<string, Contestant>, rounds: number): Promise<Row> {
  const entries = Object.entries(contestants).map(([name, takeTurn]) => ({ name, takeTurn, medians: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (let place = 0; place < entries.length; place++) {
      const { takeTurn, medians } = entries[(round + place) % entries.length];
      medians.push(median(await takeTurn()));
    }
  }
  return Object.fromEntries(entries.map(({ name, medians }) => [name, figure('ms', ...medians)]));
}

export interface DrawerRace {
  drawers: Record<string, () => Drawer | Promise<Drawer>>;
  /** Those that time themselves. */
  others?: Record<string, Contestant>;
  /** Given each drawer's picture before anything is timed. Throws if they disagree, and may return figures. */
  check?: (pictures: Record<string, Uint8Array>) => Row | void;
  timer?: Timer;
}

/** Opens the drawers, warms them up, checks their pictures, races them and closes them. */
export async function raceDrawers(effort: Effort, { drawers, others, check, timer = timeFrames }: DrawerRace) {
  const opened: Drawer[] = [];
  const pictures: Record<string, Uint8Array> = {};
  const contestants: Record<string, Contestant> = {};
  try {
    for (const [name, open] of Object.entries(drawers)) {
      const drawer = await open();
      opened.push(drawer);
      // The first frame compiles, and may take longer than the whole warm-up.
      await drawer.drawFrame();
      await timeFrames(drawer, { frames: 1, seconds: effort.seconds });
      pictures[name] = drawer.readColor();
      contestants[name] = () => timer(drawer, effort);
    }
    const agreement = check?.(pictures) ?? {};
    return { ...(await race({ ...contestants, ...others }, effort.rounds)), ...agreement };
  } finally {
    for (const drawer of opened) await drawer.close?.();
  }
}
