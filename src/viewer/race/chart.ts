import { element } from '../shared/shell.js';
import { type Lane, laneName } from './messages.js';

export interface Chart {
  setThreads(lane: Lane, threads: number): void;
  setTime(lane: Lane, milliseconds: number): void;
}

function comparison(milliseconds: number, baseline: number): string {
  const ratio = baseline / milliseconds;
  return ratio >= 1 ? `${ratio.toFixed(1)}× as fast` : `${(1 / ratio).toFixed(1)}× as slow`;
}

/** Fills `list` with an empty bar for each lane. */
export function createChart(list: HTMLElement, lanes: readonly Lane[]): Chart {
  const times = new Map<Lane, number>();
  const rows = lanes.map((lane) => ({
    lane,
    name: element('span', {}, laneName(lane)),
    value: element('span', { className: 'value' }, '–'),
    bar: element('div', { className: `bar ${lane}` }),
  }));
  list.replaceChildren(
    ...rows.map(({ name, value, bar }) => element('li', {}, name, value, element('div', { className: 'track' }, bar))),
  );

  return {
    setThreads(lane, threads) {
      rows[lanes.indexOf(lane)].name.textContent = laneName(lane, threads);
    },
    setTime(timedLane, milliseconds) {
      times.set(timedLane, milliseconds);
      const longest = Math.max(...times.values());
      const baseline = times.get('baseline');
      for (const { lane, value, bar } of rows) {
        const time = times.get(lane);
        if (time === undefined) continue;
        const against = baseline === undefined || lane === 'baseline' ? '' : ` · ${comparison(time, baseline)}`;
        value.textContent = `${time.toFixed(1)} ms${against}`;
        bar.style.width = `${(100 * time) / longest}%`;
      }
    },
  };
}
