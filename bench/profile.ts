// Turns a CPU profile into each pipeline stage's share of the time.
import type { Profiler } from 'node:inspector';

const HOST = 'host (JavaScript)';

/** The file under assembly/ that a function of the core comes from, such as `tile/cover`. */
export function stageOf({ functionName, url }: { functionName: string; url: string }): string {
  // Type arguments hold paths too.
  const file = /^\$?assembly\/(.+)\/[^/]+$/.exec(functionName.split('<')[0])?.[1];
  return file ?? (url.startsWith('wasm:') ? 'other WASM' : HOST);
}

/** Shares from 0 to 1. A function that was inlined counts towards its caller. */
export function shareByStage({ nodes }: Pick<Profiler.Profile, 'nodes'>): Map<string, number> {
  const working = nodes.filter(({ callFrame, hitCount }) => hitCount && callFrame.functionName !== '(idle)');
  const total = working.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const shares = new Map<string, number>();
  for (const { callFrame, hitCount = 0 } of working) {
    const stage = stageOf(callFrame);
    shares.set(stage, (shares.get(stage) ?? 0) + hitCount / total);
  }
  return shares;
}
