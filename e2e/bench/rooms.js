// How long a bot opens for an account with 10 rooms and for one with 1,000.
// Run `node bench/rooms.js` in e2e/, after `cargo xtask dist` and one `cargo xtask live`.
import { chromium } from '@playwright/test';

import { chromiumOptions } from '../support/browsers.js';
import { loadModule, text } from '../support/matrix-module.js';
import { startSite } from '../support/site.js';
import { startSynapseBot } from '../support/synapse-bot.js';
import { startSynapse } from '../support/synapse.js';

const SIZES = [10, 1000];
const ROUNDS = 7;
const CONFIRMED = '[data-status="disconnected"]:not([data-unconfirmed])';

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function accountWithRooms(homeserver, bot, size) {
  const user = await homeserver.register();
  const dm = await user.createRoom({ preset: 'trusted_private_chat', is_direct: true, invite: [bot.mxid] });
  await user.setDirect({ [bot.mxid]: [dm] });
  for (let n = 1; n < size; n += 1) {
    await user.send(await user.createRoom({ name: `Room ${n}` }), 'm.room.message', text('hello'));
    if (n % 100 === 0) console.error(`${n} of ${size} rooms`);
  }
  return user;
}

/** In host-matrix alone: from asking for a session until the DM's history is there. */
async function timeModule(page, site, mxid, credentials) {
  await loadModule(page, site);
  return page.evaluate(
    async ([mxid, credentials]) => {
      const start = performance.now();
      const session = await (credentials ? globalThis.matrix.signIn(...credentials) : globalThis.matrix.restore());
      await (await session.openDm(mxid)).room.history(50);
      return performance.now() - start;
    },
    [mxid, credentials],
  );
}

/** From navigation until the widget shows a status that the bot has confirmed. */
async function timePage(page, site) {
  const start = performance.now();
  await page.goto(site.url('/bots/discord'));
  const frame = await (await page.waitForSelector('main iframe', { timeout: 120_000 })).contentFrame();
  await frame.waitForFunction((selector) => document.querySelector(selector), CONFIRMED);
  return performance.now() - start;
}

async function oneRound({ browser, site, homeserver, bot }, user) {
  const page = await browser.newPage();
  const signIn = await timeModule(page, site, bot.mxid, [homeserver.url, user.localpart, user.password]);
  const restore = await timeModule(page, site, bot.mxid);
  await timePage(page, site);
  const whole = await timePage(page, site);
  await page.close();
  return { 'Page reload to confirmed status': whole, 'Restore to history': restore, 'Sign-in to history': signIn };
}

async function compare(title, rig, users) {
  const rounds = users.map(() => []);
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const [i, user] of users.entries()) rounds[i].push(await oneRound(rig, user));
  }
  for (const measure of Object.keys(rounds[0][0])) {
    const [few, many] = rounds.map((all) => median(all.map((round) => round[measure])));
    console.log(`| ${title} | ${measure} | ${few.toFixed(0)} ms | ${many.toFixed(0)} ms | ${(many / few).toFixed(2)}x |`);
  }
}

const [homeserver, site, browser] = [await startSynapse(), await startSite(), await chromium.launch(chromiumOptions())];
const bot = await startSynapseBot(homeserver, 'discord');
try {
  const experience = { type: 'matrix-widget', url: site.widgetUrl('discord'), commandPrefix: '!discord' };
  site.setConfig({ homeserver: homeserver.url, bots: [{ id: 'discord', mxid: bot.mxid, name: 'Discord', experience }] });
  const rig = { browser, site, homeserver, bot };
  const users = [];
  for (const size of SIZES) users.push(await accountWithRooms(homeserver, bot, size));
  console.log(`| Sync | Measure | ${SIZES.join(' rooms | ')} rooms | Ratio |\n| --- | --- | --- | --- | --- |`);
  await compare('Sliding', rig, users);
  await homeserver.restart({ experimental_features: { msc3575_enabled: false } });
  await compare('Classic', rig, users);
} finally {
  await bot.stop();
  await Promise.all([browser.close(), site.stop(), homeserver.stop()]);
}
