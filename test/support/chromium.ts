import { CHROMIUM_NOT_FOUND, findChromium } from '../../bench/browser/chromium.js';

export {
  NO_WEBGL_FLAGS,
  SWIFTSHADER_FLAGS,
  VISITOR_FLAG,
  WORKER_PRELUDE,
  launchChromium,
  serveFolder,
  type StaticServer,
} from '../../bench/browser/chromium.js';

/** For `describe.skipIf`. Never true under RASTRUM_REQUIRE_TOOLS, where launching fails instead. */
export function shouldSkipChromium(): boolean {
  if (findChromium() || process.env.RASTRUM_REQUIRE_TOOLS) return false;
  process.stderr.write(`Browser tests skipped. ${CHROMIUM_NOT_FOUND}.\n`);
  return true;
}
