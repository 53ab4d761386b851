// How long a bot's DM takes to open for an account with 10 rooms and for one with 1,000.
// Run `node bench/rooms.js` in e2e/, after `cargo xtask dist host matrix` and one `cargo xtask live`.
import { chromium } from '@playwright/test';

import { chromiumOptions } from '../support/browsers.js';
import { loadModule, text } from '../support/matrix-module.js';
import { startSite } from '../support/site.js';
import { startSynapse } from '../support/synapse.js';

const SIZES = [10, 1000];
const ROUNDS = 7;

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function accountWithRooms(homeserver, bot, size) {
  const user = await homeserver.register();
  const dm = await user.createRoom({ preset: 'trusted_private_chat', is_direct: true, invite: [bot.userId] });
  await bot.join(dm);
  await user.setDirect({ [bot.userId]: [dm] });
  for (let n = 1; n < size; n += 1) {
    await user.send(await user.createRoom({ name: `Room ${n}` }), 'm.room.message', text('hello'));
    if (n % 100 === 0) console.error(`${n} of ${size} rooms`);
  }
  return user;
}

/** From asking for a session until the DM's history is there, in milliseconds. */
function timeOpening(page, mxid, credentials) {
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

async function oneRound({ browser, site, homeserver, bot }, user) {
  const page = await browser.newPage();
  await loadModule(page, site);
  const signIn = await timeOpening(page, bot.userId, [homeserver.url, user.localpart, user.password]);
  await loadModule(page, site);
  const reload = await timeOpening(page, bot.userId);
  const newDm = await timeOpening(page, (await homeserver.register()).userId);
  await page.close();
  return { 'Sign-in': signIn, Reload: reload, 'New DM': newDm };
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
try {
  const rig = { browser, site, homeserver, bot: await homeserver.register() };
  const users = [];
  for (const size of SIZES) users.push(await accountWithRooms(homeserver, rig.bot, size));
  console.log(`| Server | Measure | ${SIZES.join(' rooms | ')} rooms | Ratio |\n| --- | --- | --- | --- | --- |`);
  await compare('Sliding sync', rig, users);
  await homeserver.restart({ experimental_features: { msc3575_enabled: false } });
  await compare('Classic sync', rig, users);
} finally {
  await Promise.all([browser.close(), site.stop(), homeserver.stop()]);
}
