import type { Steps } from '../../common/pace.js';

type Key = string | number;

const VISITS_PER_STEP = 4096;

/** Listing the members of a long string or list in an object's place would take many times its memory. */
export const objectOf = (value: unknown): object =>
  typeof value === 'object' && value && !Array.isArray(value) ? value : {};

/** Visits what a pattern such as `nodes.*.mesh` leads to, also if that is missing. `*` is every member but `extras`. */
export function* visit(root: unknown, pattern: string, visitor: (value: unknown, path: readonly Key[]) => void): Steps {
  const steps = pattern.split('.');
  const path: Key[] = [];
  /** For each `*` on the way: what it ranges over, and how far it is. */
  const loops: { owner: Record<Key, unknown>; keys?: string[]; length: number; next: number; depth: number }[] = [];

  function follow(value: unknown, depth: number): void {
    for (; depth < steps.length; depth++) {
      if (typeof value !== 'object' || value === null) return;
      const owner = value as Record<Key, unknown>;
      if (steps[depth] === '*') {
        const keys = Array.isArray(value) ? undefined : Object.keys(value);
        loops.push({ owner, keys, length: (keys ?? (value as unknown[])).length, next: 0, depth });
        return;
      }
      value = owner[(path[depth] = steps[depth])];
    }
    visitor(value, path);
  }

  follow(root, 0);
  for (let visits = 1; loops.length > 0; visits++) {
    if (visits % VISITS_PER_STEP === 0) yield;
    const loop = loops[loops.length - 1];
    if (loop.next === loop.length) {
      loops.pop();
      continue;
    }
    const key = (path[loop.depth] = loop.keys?.[loop.next] ?? loop.next);
    loop.next++;
    if (key !== 'extras') follow(loop.owner[key], loop.depth + 1);
  }
}
