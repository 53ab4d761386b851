// A bare client page that mounts a widget with `mountBot`, on a room that lives in the test.
import { hostHeaders } from './headers.js';
import { DIST } from './site.js';
import { serveStatic } from './static-server.js';
import { test as base } from './test.js';

export const CLIENT_FILES = {
  '/index.html':
    '<!doctype html><html lang="en"><title>Client</title><link rel="stylesheet" href="/client.css"><main></main>',
  '/client.css': 'body { margin: 0 } main { height: 100vh }',
};

/** Runs in the page. Leaves the view in `window.view`. */
async function mountInPage({ methods, ids, watch, consent, ...options }) {
  const { mountBot } = await import('/embed/index.js');
  window.listeners = new Set();
  window.statuses = [];
  const room = {
    ...ids,
    ...Object.fromEntries(methods.map((name) => [name, (...args) => window.callRoom(name, args)])),
    subscribe(listener) {
      window.listeners.add(listener);
      return () => window.listeners.delete(listener);
    },
  };
  if (watch) options.onStatus = (status) => window.statuses.push(status);
  if (consent !== undefined) options.askConsent = () => consent;
  window.view = await mountBot(document.querySelector('main'), { ...options, room });
}

export const test = base.extend({
  /**
   * `await embed({ room, botMxid, url, experience, ...options })` opens the page and mounts.
   * With `watch`, statuses go to `window.statuses`; `consent` is the user's answer about OpenID.
   */
  embed: async ({ page, site }, use) => {
    const client = await serveStatic({ root: DIST, files: CLIENT_FILES, headers: hostHeaders() });
    let current;
    let unsubscribe;
    let feeding = Promise.resolve();
    await page.exposeFunction('callRoom', (name, args) => current[name](...args));
    const feed = (event) => page.evaluate((event) => window.listeners.forEach((listener) => listener(event)), event);

    async function embed({ room, botMxid = room.botMxid, url, experience, ...options }) {
      unsubscribe?.();
      current = room;
      await page.goto(client.url);
      unsubscribe = room.subscribe((event) => (feeding = feeding.then(() => feed(event)).catch(() => {})));
      await page.evaluate(mountInPage, {
        bot: { id: 'bot', mxid: botMxid, name: 'Test bot', experience: { type: 'matrix-widget', url, ...experience } },
        widgetOrigins: [site.widgets.url],
        ids: { roomId: room.roomId, userId: room.userId },
        methods: ['members', 'send', 'history', 'redact', 'openId'].filter((name) => room[name]),
        ...options,
      });
      return {
        frame: page.frameLocator('main iframe'),
        window: async () => (await page.locator('main iframe').elementHandle()).contentFrame(),
      };
    }
    await use(Object.assign(embed, { origin: client.url }));
    unsubscribe?.();
    await client.stop();
  },
});
