// Draws the races as an SVG file: a panel of bars for each workload or model.
import type { Figure, Row, Table } from '../figures.js';
import { formatValue } from './text.js';

const MARGIN = 24;
const PANELS_ACROSS = 3;
const PANEL_WIDTH = 304;
const LABEL_WIDTH = 80;
const BAR_WIDTH = 146;
const LINE = 19;
const WIDTH = 2 * MARGIN + PANELS_ACROSS * PANEL_WIDTH;
const STYLE = `text { font: 12px system-ui, sans-serif; fill: #24292f }
.title { font-size: 15px; font-weight: 600 } .panel { font-weight: 600 } .note { fill: #57606a }`;

type Bars = [name: string, time: Figure][];

const escape = (content: string) => content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x: number, y: number, content: string, kind = 'label') =>
  `<text x="${x.toFixed(1)}" y="${y}" class="${kind}">${escape(content)}</text>`;
const barsOf = (row: Row): Bars => Object.entries(row).filter(([, { unit }]) => unit === 'ms');

function drawPanel(left: number, top: number, title: string, bars: Bars): string[] {
  const scale = BAR_WIDTH / Math.max(...bars.map(([, { high }]) => high));
  const start = left + LABEL_WIDTH;
  const shapes = bars.flatMap(([name, time], index) => {
    const y = top + (index + 1) * LINE;
    const [width, low, high] = [time.median * scale, start + time.low * scale, start + time.high * scale];
    const fill = name.startsWith('Rastrum') ? '#2f7de1' : '#b6bec8';
    return [
      text(left, y, name),
      `<rect x="${start}" y="${y - 11}" width="${width.toFixed(1)}" height="14" fill="${fill}"/>`,
      `<path d="M${low.toFixed(1)} ${y - 4}H${high.toFixed(1)}" stroke="#24292f"/>`,
      text(high + 5, y, formatValue(time), 'note'),
    ];
  });
  return [text(left, top, title, 'panel'), ...shapes];
}

export function drawChart(tables: Table[], machine: string): string {
  const shapes: string[] = [];
  let y = MARGIN + 12;
  for (const { title, rows } of tables.filter(({ isRace }) => isRace)) {
    shapes.push(text(MARGIN, y, title, 'title'));
    y += 26;
    const panels = Object.entries(rows)
      .map(([name, row]) => ({ name, bars: barsOf(row) }))
      .filter(({ bars }) => bars.length > 0);
    for (let first = 0; first < panels.length; first += PANELS_ACROSS) {
      const across = panels.slice(first, first + PANELS_ACROSS);
      shapes.push(
        ...across.flatMap(({ name, bars }, column) => drawPanel(MARGIN + column * PANEL_WIDTH, y, name, bars)),
      );
      y += (Math.max(...across.map(({ bars }) => bars.length)) + 1) * LINE + 10;
    }
    y += 14;
  }
  const key =
    'Shorter is faster; each panel has its own scale. Bars are medians, lines span the rounds, /n is n threads.';
  const height = y + LINE + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}">`,
    `<style>${STYLE}</style>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...shapes,
    text(MARGIN, y, key, 'note'),
    text(MARGIN, y + LINE, machine, 'note'),
    '</svg>\n',
  ].join('\n');
}
