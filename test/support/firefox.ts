// Runs a page in Firefox. Playwright drives only its own build of it, so the page posts its result instead.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

const NOT_FOUND = 'Firefox was not found: put it on PATH or set FIREFOX_PATH';

const QUIET_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.search.update': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  // Whatever has no switch of its own finds no host. The page's address is numeric.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.unified': false,
};

function findFirefox(): string | undefined {
  const { FIREFOX_PATH } = process.env;
  const commands = FIREFOX_PATH ? [FIREFOX_PATH] : ['firefox-esr', 'firefox'];
  return commands.find((command) => spawnSync(command, ['--version']).status === 0);
}

/** For `skipIf`. Never true under RASTRUM_REQUIRE_TOOLS, where launching fails instead. */
export function shouldSkipFirefox(): boolean {
  if (process.env.RASTRUM_REQUIRE_TOOLS || findFirefox()) return false;
  process.stderr.write(`Firefox tests skipped. ${NOT_FOUND}.\n`);
  return true;
}

/** Opens a page, and gives the text that it posts to the address in its `report` parameter. */
export async function postedInFirefox(url: string): Promise<string> {
  const command = findFirefox();
  if (!command) throw new Error(NOT_FOUND);
  const profile = mkdtempSync(join(tmpdir(), 'rastrum-firefox-'));
  const lines = Object.entries(QUIET_PREFERENCES).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));

  const inbox = createServer().listen(0, '127.0.0.1');
  await once(inbox, 'listening');
  const page = `${url}?report=http://127.0.0.1:${(inbox.address() as AddressInfo).port}/`;
  const firefox = spawn(command, ['--headless', '--no-remote', '--profile', profile, page], {
    stdio: 'ignore',
    env: { ...process.env, HOME: profile, MOZ_CRASHREPORTER_DISABLE: '1', MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
  });
  const exited = once(firefox, 'exit');
  onTestFinished(async () => {
    firefox.kill();
    await exited;
    inbox.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });
  return new Promise((resolve, reject) => {
    exited.then(([status]) => reject(new Error(`Firefox ended early, with status ${status}`)), reject);
    inbox.on('request', (request, response) =>
      resolve(text(request).finally(() => response.writeHead(204, { 'Access-Control-Allow-Origin': '*' }).end())),
    );
  });
}
