import type { TestContext } from 'vitest';
import { INSTALL_MESA, probeMesa } from '../../bench/renderers/mesa.js';

let failure: Error | null | undefined;

/** Skips the test, saying why, when Mesa cannot be run. With RASTRUM_REQUIRE_TOOLS=1 the test fails instead. */
export function requireMesa(context: TestContext): void {
  if (failure === undefined) failure = probeMesa();
  if (!failure) return;
  const reason = `needs Mesa: ${INSTALL_MESA}`;
  if (process.env.RASTRUM_REQUIRE_TOOLS === '1') throw new Error(reason, { cause: failure });
  context.skip(reason);
}
