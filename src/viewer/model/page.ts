// Finds the page's elements, and writes its messages.
import type { Hit } from 'rastrum';
import type { LoadProgress } from 'rastrum/loaders';
import type { ViewSettings } from 'rastrum/page';
import { element, find, messageOf, sharesMemory } from '../shared/shell.js';

export function showError(error: unknown): void {
  find('#error').textContent = messageOf(error);
}

export function showName(name: string, warnings: string[]): void {
  document.title = `${name} · Rastrum`;
  find('#name').textContent = name;
  find('#error').textContent = '';
  find('#warnings').hidden = warnings.length === 0;
  find('#warnings ul').replaceChildren(...warnings.map((warning) => element('li', {}, warning)));
}

export function showProgress({ file, loaded, total }: LoadProgress): void {
  const bar = find<HTMLProgressElement>('#loading progress');
  // Once the bytes are in, there is no telling how long decoding takes.
  if (total && loaded < total) bar.value = loaded / total;
  else bar.removeAttribute('value');
  find('#loading span').textContent = `Loading ${file}`;
  find('#loading').hidden = false;
}

export function hideProgress(): void {
  find('#loading').hidden = true;
}

export const showStats: NonNullable<ViewSettings['onFrame']> = (report) => {
  const { width, height, stats, milliseconds, threads, isStill } = report;
  const hasShadows = isStill && find<HTMLInputElement>('#shadows').checked;
  const count = (number: number) => number.toLocaleString('en');
  find('#stats').textContent = [
    `${milliseconds.toFixed(1)} ms${hasShadows ? ' with shadows' : ''}`,
    `${count(stats.submitted)} triangles, ${count(stats.drawn)} drawn`,
    `${width}×${height}`,
    `${threads} ${threads === 1 ? 'thread' : 'threads'}${sharesMemory ? '' : ' (not cross-origin isolated)'}`,
  ].join(' · ');
};

/** `point` is the hit's, in the model's own coordinates. */
export function showHit(hit?: Hit, point: readonly number[] = [], variant?: string): void {
  const material = Object.entries(hit?.part.variants ?? {}).find(([name]) => name === variant)?.[1];
  const facts = hit && [
    hit.node.name || 'Unnamed node',
    (material ?? hit.part.material)?.name,
    hit.instance !== undefined && `instance ${hit.instance}`,
    `at ${point.map((value) => Number(value.toPrecision(4))).join(', ')}`,
  ];
  find('#picked').textContent = facts?.filter(Boolean).join(' · ') ?? '';
}
