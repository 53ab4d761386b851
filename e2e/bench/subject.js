// One widget under measurement: its files on a server of their own, opened in the stock host.
import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { serveStatic } from '../support/static-server.js';
import { widgetUrl } from '../support/stock-host.js';

const IDS = {
  widgetId: 'bench',
  roomId: '!room:example.org',
  userId: '@ann:example.org',
  botMxid: '@discordbot:example.org',
};
export const LINKED = "You're logged in as @mira (`412345678901234567`)";
export const UNLINKED = "You're not logged in";

export async function serveSubject(browser, hostUrl, root) {
  const compressed = new Map();
  const encode = (body, path) => {
    if (!compressed.has(path)) compressed.set(path, brotliCompressSync(body));
    return { body: compressed.get(path), encoding: 'br' };
  };
  // The baseline's files are not named by their content; in production they would be.
  const isAsset = (path) => !path.endsWith('.html');
  const server = await serveStatic({ root, encode, isAsset });
  const url = widgetUrl(`${server.url}/index.html`, {
    ...IDS,
    parentUrl: hostUrl,
    commandPrefix: '!discord',
    theme: 'dark',
    clientLanguage: 'en',
  });

  /** A tab with an empty cache. */
  async function newTab() {
    const page = await browser.newPage({ viewport: { width: 900, height: 900 } });
    for (const script of ['probe.js', 'room.js']) {
      await page.addInitScript({ path: join(import.meta.dirname, script) });
    }
    return {
      page,
      /** Loads the host, runs `prepare`, then opens the widget and lets the bot answer it. */
      async open(status, prepare = () => {}) {
        await page.goto(hostUrl);
        await prepare();
        const untilStatus = await page.evaluate((options) => window.openWidget(options), { url, ids: IDS, status });
        await page.evaluate(() => window.bot.answered);
        return { untilStatus, frame: page.frames()[1] };
      },
    };
  }

  const tab = await newTab();
  await tab.open(LINKED);
  const bytes = [...compressed.values()].reduce((sum, body) => sum + body.length, 0);
  return { ...tab, newTab, bytes, stop: server.stop };
}
