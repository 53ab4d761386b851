// The Discord widget on a simulated or scripted bot, in the stock host or in ours.
import { startBot } from '../../support/bot-sim.js';
import { DIST } from '../../support/site.js';
import { serveStatic } from '../../support/static-server.js';
import { expect, scriptedRoom, test as base } from '../../support/test.js';

export { decodeQr, expect, expectAccessible, expectQr, scriptedRoom } from '../../support/test.js';

export const LINKED = "You're logged in as @mira (`412345678901234567`)";
export const UNLINKED = "You're not logged in";
export const qrPayload = (fingerprint) => `https://discordapp.com/ra/${fingerprint}`;
export const sayQr = (room, payload) => room.say(payload, { msgtype: 'm.image' });

/** A room whose bot answers `ping` with `room.status`, and nothing else. */
export function pingingRoom(status = UNLINKED, options = {}) {
  const answer = (body, room) => body.endsWith(' ping') && room.say(room.status);
  return Object.assign(scriptedRoom({ answer, ...options }), { status });
}

export const action = (scope, name) => scope.locator(`[data-action="${name}"]`);
export const problem = (frame, code) => frame.locator(`[role="alert"][data-problem="${code}"]`);
export const expectStatus = (frame, status) =>
  expect(frame.getByRole('status')).toHaveAttribute('data-status', status);

/** Waits until the bot has confirmed `status`, and no probe is open. */
export async function expectSettled(frame, status) {
  await expect(frame.locator(`:not([aria-busy]) > [data-status="${status}"]:not([data-unconfirmed])`)).toBeVisible();
}

export const withoutPings = (bodies) => bodies.filter((body) => !body.endsWith(' ping'));

const EMBEDDING_PAGE = `<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">
  <style>body { margin: 0 } div, iframe { width: 100%; height: 100vh; border: 0 }</style><div></div></html>`;

/** Mounts the widget with the embed package, on a room that lives in the test. */
async function mountInOurHost({ page, site, hostUrl, sim }) {
  const sent = [];
  await page.exposeFunction('callRoom', (name, args) => {
    if (name === 'send') sent.push(args[1].body);
    return sim.room[name](...args);
  });
  let feeding = Promise.resolve();
  sim.room.subscribe((event) => {
    feeding = feeding.then(() => page.evaluate((event) => window.feed?.(event), event)).catch(() => {});
  });
  const experience = { type: 'matrix-widget', url: site.widgetUrl('discord'), commandPrefix: sim.prefix };
  const bot = { id: 'discord', mxid: sim.botMxid, name: 'Discord', experience };
  const { roomId, userId } = sim.room;
  async function mount() {
    await page.goto(`${hostUrl}/host.html`);
    await page.evaluate(
      async ({ ids, ...options }) => {
        const calls = ['members', 'send', 'history', 'redact'].map((name) => [name, (...args) => window.callRoom(name, args)]);
        const subscribe = (listener) => {
          window.feed = listener;
          return () => delete window.feed;
        };
        const { mountBot } = await import('/embed/index.js');
        await mountBot(document.querySelector('div'), { ...options, room: { ...ids, ...Object.fromEntries(calls), subscribe } });
      },
      { bot, widgetOrigins: [site.widgets.url], theme: 'dark', language: 'en', ids: { roomId, userId } },
    );
  }
  await mount();
  return { frame: page.frameLocator('iframe'), sent, reload: mount };
}

export const test = base.extend({
  /** Starts a simulated bot, by default Discord's. */
  bot: async ({}, use) => {
    const bots = [];
    await use(async (controls = [], { kind = 'discord', ...options } = {}) => {
      bots.push(await startBot(kind, { controls: ['latency 10', ...controls], ...options }));
      return bots.at(-1);
    });
    await Promise.all(bots.map((sim) => sim.stop()));
  },

  /** Opens the widget on `sim` in the `stock` host or in `our` own. */
  inHost: async ({ page, site, stockHost }, use) => {
    const server = await serveStatic({ root: DIST, files: { '/host.html': EMBEDDING_PAGE } });
    await use((kind, sim) =>
      kind === 'stock' ? stockHost({ sim }) : mountInOurHost({ page, site, hostUrl: server.url, sim }),
    );
    await server.stop();
  },
});
