// Getting a session, keeping it and ending it, through the host's own screens.
import { action, expect, expectStatus, notice, signIn, submitPassword, test } from '../support/live.js';
import { bodies, loadModule, moduleSession, text } from '../support/matrix-module.js';
import { startOidcProvider } from '../support/oidc-provider.js';

const devices = async (user) => (await user.request('GET', '/devices')).devices.map((device) => device.device_id);
const remembered = (page) => page.evaluate(() => JSON.parse(globalThis.localStorage.getItem('vojo.session')));
const databases = (page) => page.evaluate(async () => (await globalThis.indexedDB.databases()).map(({ name }) => name));

test('a wrong password keeps the form, and sign-out leaves nothing behind', async ({ page, homeserver, discordOn }) => {
  const { user, url } = await discordOn(homeserver);
  const before = await devices(user);
  await page.goto(url);
  await submitPassword(page, user.localpart, 'not the password');
  await expect(page.getByRole('alert')).toContainText(/password/i);
  await expect(page.getByLabel('Username')).toHaveValue(user.localpart);

  await signIn(page, user);
  await expectStatus(page, 'disconnected');
  expect(await devices(user)).toHaveLength(before.length + 1);
  expect(await databases(page)).not.toEqual([]);

  await action(page, 'sign-out').click();
  await action(page, 'sign-out:confirm').click();
  await expect(page.getByLabel('Username')).toBeVisible();
  expect(await devices(user)).toEqual(before);
  expect(await remembered(page)).toBeNull();
  expect(await databases(page)).toEqual([]);
});

test('a homeserver is found by its name or its URL, and anything else is refused', async ({ page, site, homeserver }) => {
  await loadModule(page, site);
  const discover = (address) => page.evaluate((address) => globalThis.matrix.discover(address).catch(({ code }) => code), address);
  const name = new URL(site.url()).host;
  expect(await discover(name)).toBe('not-matrix');
  expect(await discover('two words')).toBe('bad-address');

  site.host.files['/.well-known/matrix/client'] = JSON.stringify({ 'm.homeserver': { base_url: `${homeserver.url}/` } });
  for (const address of [name, `@ann:${name}`, site.url(), ` ${homeserver.url}/ `]) {
    expect(await discover(address), address).toEqual({ url: homeserver.url, password: true, sso: [] });
  }
});

test('from the demo, one signs in to a typed homeserver', async ({ page, site, homeserver, discordOn }) => {
  const { user, discord } = await discordOn(homeserver);
  site.setConfig({ bots: [discord] });
  await page.goto(site.url('/bots'));
  await action(page, 'sign-in').click();
  await page.getByLabel('Homeserver').fill(homeserver.url);
  await signIn(page, user);
  await page.locator('a[data-bot="discord"]').click();
  await expectStatus(page, 'disconnected');
  await expect(notice(page, 'demo')).toBeHidden();
  expect(await user.joinedRooms()).toHaveLength(1);
});

test('a session ended elsewhere asks again, and returns to the same bot', async ({ page, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver);
  await signIn(page, user, url);
  await expectStatus(page, 'disconnected');
  const ended = await remembered(page);

  await user.request('POST', '/logout/all', {});
  await expect(notice(page, 'session-expired')).toBeVisible();
  await page.reload();
  await expect(notice(page, 'session-expired')).toBeVisible();
  await signIn(page, user);

  await expectStatus(page, 'disconnected');
  expect(page.url()).toBe(url);
  expect(bot.invitations).toHaveLength(1);
  expect((await databases(page)).filter((name) => name.includes(ended.device_id))).toEqual([]);
});

test('a session that timed out comes back with the same device and keys', async ({ page, site, ownHomeserver }) => {
  const homeserver = await ownHomeserver({ config: { session_lifetime: '15s' } });
  const [user, bot] = [await homeserver.register(), await homeserver.register()];
  const session = await moduleSession(page, site, homeserver, user);
  await session.open(bot.userId, true);
  await session.call('send', 'm.room.message', text('before'));
  await expect.poll(() => session.call('openId')).toEqual({ code: 'session-over' });
  expect(await session.status()).toBe('expired');
  await expect.poll(() => remembered(page)).toMatchObject({ access_token: null });

  const again = await moduleSession(page, site, homeserver, user);
  await again.open(bot.userId);
  expect(bodies(await again.call('history', 20))).toEqual(['before']);
});

test('sign-out with no network still clears storage, and says that the server was not told', async ({ page, context, site, homeserver }) => {
  await moduleSession(page, site, homeserver, await homeserver.register());
  await context.setOffline(true);
  expect(await page.evaluate(() => globalThis.session.signOut())).toBe(false);
  expect(await remembered(page)).toBeNull();
  expect(await databases(page)).toEqual([]);
});

test('a second tab takes the session over, and the first takes it back', async ({ page, context, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver);
  await signIn(page, user, url);
  await expectStatus(page, 'disconnected');
  const session = await remembered(page);

  const second = await context.newPage();
  await second.goto(url);
  await expectStatus(second, 'disconnected');
  await expect(notice(page, 'other-tab')).toBeVisible();
  await expect(page.locator('iframe')).toHaveCount(0);

  await action(page, 'tab:take-over').click();
  await expectStatus(page, 'disconnected');
  await expect(notice(second, 'other-tab')).toBeVisible();
  expect(await remembered(page)).toEqual(session);
  expect(bot.invitations).toHaveLength(1);

  // A deletion would wait for ever if the tab that lost the session still had the store open.
  await action(page, 'sign-out').click();
  await action(page, 'sign-out:confirm').click();
  await expect.poll(() => databases(page)).toEqual([]);
});

test('single sign-on returns to the same bot, and only to the tab that began it', async ({ page, site, ownHomeserver, discordOn }) => {
  const provider = await startOidcProvider();
  try {
    const config = { oidc_providers: [provider.config], sso: { client_whitelist: [site.url()] } };
    const { bot, url } = await discordOn(await ownHomeserver({ config }));
    async function signOn() {
      await action(page, 'sign-in:sso').click();
      await page.getByLabel('Name', { exact: true }).fill('carol');
      await page.getByRole('button', { name: 'Continue' }).click();
    }

    // A good token in a link that this tab did not ask for.
    await page.goto(url);
    await page.route('**/sso/redirect/**', (route) => route.continue({ url: route.request().url().replace('ssoState%3D', '$&x') }), { times: 1 });
    await signOn();
    await expect(page.getByRole('alert')).toBeVisible();
    expect(await remembered(page)).toBeNull();

    await signOn();
    await expect(page.locator('[data-user="@carol:vojo.test"]')).toBeVisible();
    await expectStatus(page, 'disconnected');
    expect(page.url()).toBe(url);
    expect(bot.invitations.map(({ inviter }) => inviter)).toEqual(['@carol:vojo.test']);
  } finally {
    await provider.stop();
  }
});
