// Playwright's `test` with a real homeserver, and the steps that most live tests start with.
import { startSynapseBot } from './synapse-bot.js';
import { startSynapse } from './synapse.js';
import { test as base, expect } from './test.js';

export * from './test.js';

export const test = base.extend({
  /** Shared by every test of a worker, so each test uses accounts of its own. */
  sharedHomeserver: [
    async ({}, use) => {
      const homeserver = await startSynapse();
      await use(homeserver);
      await homeserver.stop();
    },
    { scope: 'worker', timeout: 200_000 },
  ],

  homeserver: ({ sharedHomeserver }, use) => use(sharedHomeserver),

  /** Starts a homeserver for this test alone, with options as for `startSynapse`. */
  ownHomeserver: async ({}, use) => {
    const started = [];
    await use(async (options) => started[started.push(await startSynapse(options)) - 1]);
    await Promise.all(started.map((homeserver) => homeserver.stop()));
  },

  /**
   * Makes a new user and a Discord bot on a homeserver, and a catalog with both.
   * `entry` is laid over the catalog entry; other options go to `startSynapseBot`.
   */
  discordOn: async ({ site }, use) => {
    const bots = [];
    await use(async (homeserver, { entry, ...options } = {}) => {
      const bot = await startSynapseBot(homeserver, 'discord', options);
      bots.push(bot);
      const experience = { type: 'matrix-widget', url: site.widgetUrl('discord'), commandPrefix: '!discord' };
      const discord = { id: 'discord', mxid: bot.mxid, name: 'Discord', experience, ...entry };
      site.setConfig({ homeserver: homeserver.url, bots: [discord] });
      return { bot, discord, user: await homeserver.register(), url: site.url('/bots/discord') };
    });
    await Promise.all(bots.map((bot) => bot.stop()));
  },
});

/** Fills in and submits the host's sign-in form. */
export async function submitPassword(page, localpart, password) {
  await page.getByLabel('Username').fill(localpart);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.locator('[data-action="sign-in:password"]').click();
}

/** Signs a registered account in on the page that is open, or on `url`. */
export async function signIn(page, user, url) {
  if (url) await page.goto(url);
  await submitPassword(page, user.localpart, user.password);
  await expect(page.locator(`[data-user="${user.userId}"]`)).toBeVisible();
}

/** The widget on a bot's page. */
export const widgetOf = (page) => page.frameLocator('main iframe');

/** Waits for the widget's status pill. */
export const expectStatus = (page, status) =>
  expect(widgetOf(page).locator('[data-status]')).toHaveAttribute('data-status', status);

export const notice = (page, kind) => page.locator(`[data-notice="${kind}"]`);

export const action = (scope, name) => scope.locator(`[data-action="${name}"]`);
