import type { TestContext } from 'vitest';
import { renderWithMesa } from '../../bench/renderers/mesa.js';

function probe(): Error | null {
  try {
    renderWithMesa({ width: 1, height: 1, clear: [0, 0, 0, 0], draws: [] }, { threads: 1 });
    return null;
  } catch (error) {
    return error as Error;
  }
}

let failure: Error | null | undefined;

/** Skips the test, saying why, when Mesa cannot be run. With RASTRUM_REQUIRE_TOOLS=1 the test fails instead. */
export function requireMesa(context: TestContext): void {
  if (failure === undefined) failure = probe();
  if (!failure) return;
  const reason = 'needs Mesa: apt-get install gcc libegl-dev libgl-dev libopengl-dev libegl-mesa0 libgl1-mesa-dri';
  if (process.env.RASTRUM_REQUIRE_TOOLS === '1') throw new Error(reason, { cause: failure });
  context.skip(reason);
}
