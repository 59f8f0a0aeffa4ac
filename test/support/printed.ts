import { launchChromium } from './chromium.js';

/** Opens a page in Chromium, and gives the first thing that it logs. */
export async function printedInChromium(url: string): Promise<string> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const printed = new Promise<string>((resolve, reject) => {
      page.on('console', (message) => message.type() === 'log' && resolve(message.text())).on('pageerror', reject);
      page.on('response', (response) => {
        if (!response.ok() && response.url().endsWith('.js')) reject(new Error(`${response.url()} is missing`));
      });
    });
    return (await Promise.all([printed, page.goto(url)]))[0];
  } finally {
    await browser.close();
  }
}
