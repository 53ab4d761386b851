// The same screens on the real framework's provisioning API, behind the proxy that checks OpenID tokens.
import { NETWORK, action, expect, expectQr, test as base } from '../support/test-bridge-live.js';

const test = base.extend({
  /** A person who has agreed to prove their identity to the bridge. */
  bea: async ({ page, visit }, use) => {
    const bea = await visit('testnet', { api: true });
    await bea.press('openid:allow', page);
    await bea.expectStatus('disconnected');
    await use(bea);
    expect(await bea.sent(), 'nothing was typed into the room').toEqual([]);
  },
});

test('phone, code and password go to the API with an OpenID token, and never into the room', async ({ bea }) => {
  await bea.press('login:phone');
  await bea.answer('Phone number', NETWORK.floodedNumber);
  await expect(bea.problem('flood-wait')).toContainText(/\b2\sh/);
  await bea.press('restart');
  await bea.answer('Phone number', NETWORK.invalidNumber);
  await expect(bea.problem('phone-refused')).toBeVisible();
  await bea.press('restart');
  await bea.answer('Phone number', ' +1 (202) 555-01-42 ');
  await bea.answer('Code', '91827');
  await expect(bea.problem('wrong-code')).toBeVisible();
  await bea.answer('Code', NETWORK.code);
  // The bot would run this one as a command. The API takes it like any other.
  await bea.answer('Password', 'help me in');
  await expect(bea.problem('wrong-password')).toBeVisible();
  await bea.answer('Password', NETWORK.password);
  await bea.expectHealth('12025550142', 'connected');

  const calls = bea.proxy.seen.filter(({ method }) => method !== 'OPTIONS');
  const tokens = [...new Set(calls.map(({ authorization }) => authorization))];
  expect(tokens).toEqual([expect.stringMatching(/^Bearer openid:/)]);
  await bea.expectUnseen('91827', NETWORK.code, NETWORK.password, tokens[0].replace('Bearer openid:', ''));
});

test('a QR code refreshes, expires and is cancelled; a pairing code and an emoji complete', async ({ bea }) => {
  const { bridge, widget, user } = bea;
  await bea.press('login:qr');
  const first = await expectQr(widget);
  await bridge.refresh(user.userId);
  await expectQr(widget, new RegExp(`^(?!.*${first.slice(-20)})`));
  await bridge.expire(user.userId);
  await expect(bea.problem('expired')).toBeVisible();

  await bea.press('login:qr');
  await expectQr(widget);
  await bea.press('cancel');
  await bea.expectStatus('disconnected');
  await expect(() => expect(bridge.scan(user.userId, 'any')).rejects.toThrow('no login')).toPass();

  await bea.press('login:pairing');
  await bea.answer('Phone number', '+12025550192');
  await bridge.scan(user.userId, await widget.locator('[data-code]').textContent());
  await bea.expectHealth('12025550192', 'connected');
  await bea.press('login:emoji');
  await bridge.scan(user.userId, await widget.locator('[data-emoji]').textContent(), '+12025550193');
  await bea.expectHealth('12025550193', 'connected');
});

test('a typed form has all its fields at once, cookies are checked, and an echoed token stays hidden', async ({ bea }) => {
  await bea.press('login:email');
  await bea.field('Email').fill('bea@example.org');
  await bea.answer('Password', NETWORK.password);
  await bea.widget.getByRole('radio', { name: 'R&D - Berlin' }).check();
  await bea.press('submit');
  await bea.expectHealth('T02:bea@example.org', 'connected');

  await bea.press('login:cookies');
  await bea.answer('Cookies', 'uid=4400');
  await expect(bea.problem('cookies-missing')).toContainText('session');
  await bea.answer('Cookies', `Cookie: session=${encodeURIComponent(NETWORK.session)}; uid=4400`);
  await bea.expectHealth('4400', 'connected');

  const wrong = '8100200:AAwrong_token-Zq81vLw3XbT5mYc7Rk2HdN9pU';
  await bea.press('login:bot');
  await bea.answer('Bot token', wrong);
  await expect(bea.problem('login-failed')).toBeVisible();
  await bea.expectUnseen(wrong, NETWORK.session, NETWORK.password);
});

test('two accounts: contacts, a chat, a relogin and a logout', async ({ bea }) => {
  const { bridge, widget, user } = bea;
  await bea.link('+12025550194');
  await bea.press('login:approve');
  await expect(widget.locator('#screen')).toContainText('Approve the login from a notification');
  await bridge.scan(user.userId, '', '+12025550195');
  await bea.expectHealth('device/12025550195', 'connected');

  await bea.press('chats');
  const contacts = widget.locator('[data-contact]');
  await expect(contacts).toHaveCount(3);
  await bea.answer('Name, username or phone number', 'bo');
  await expect(contacts).toHaveCount(2);
  await bea.answer('Name, username or phone number', '+12025550102');
  await expect(contacts).toHaveText([/Zoë M/]);
  await bea.press('start-chat');
  const link = await action(widget, 'open-chat').getAttribute('href');
  const roomId = decodeURIComponent(link.replace('https://matrix.to/#/', ''));
  await user.join(roomId);
  expect((await user.state(roomId)).map((event) => event.state_key)).toContain('@testnet_5550002:vojo.test');
  await bea.press('back');

  await bridge.befall('12025550194', 'revoke');
  await bea.press('refresh');
  await bea.expectHealth('12025550194', 'signed-out');
  await bea.press('relogin', bea.account('12025550194'));
  await bea.press('login:phone');
  await bea.answer('Code', NETWORK.code);
  await bea.expectHealth('12025550194', 'connected');

  await bea.press('logout', bea.account('device/12025550195'));
  await bea.press('confirm');
  await expect(widget.locator('[data-account]')).toHaveCount(1);
});

test('a bridge that restarts in mid-login says that the login is lost', async ({ bea }) => {
  await bea.press('login:phone');
  await bea.answer('Phone number', '+12025550196');
  await expect(bea.field('Code')).toBeVisible();
  await bea.bridge.down();
  await bea.bridge.up();
  await bea.answer('Code', NETWORK.code);
  await expect(bea.problem('login-lost')).toBeVisible();
  await bea.press('restart');
  await expect(bea.field('Phone number')).toBeVisible();
});

test('a reload in mid-login asks for consent again, and a new login works', async ({ page, bea }) => {
  await bea.press('login:qr');
  await expectQr(bea.widget);
  await page.reload();
  await bea.press('openid:allow', page);
  await bea.expectStatus('disconnected');
  await bea.link('+12025550199');
});

test('with consent refused, the API hears nothing and the bot route is offered', async ({ page, visit }) => {
  const bea = await visit('testnet', { api: true });
  await bea.press('openid:deny', page);
  await expect(bea.problem('consent-refused')).toBeVisible();
  expect(await bea.sent()).toEqual([]);
  await bea.press('use-bot');
  await bea.link('+12025550197');
  expect(bea.proxy.seen).toEqual([]);
});

test('an unreachable API is named; it can be tried again, or the bot used instead', async ({ page, visit }) => {
  const bea = await visit('testnet', { api: true, before: ({ proxy }) => proxy.down() });
  await bea.press('openid:allow', page);
  await expect(bea.problem('api-unreachable')).toBeVisible();
  await bea.expectStatus('unreachable');
  await bea.proxy.up();
  await bea.press('retry');
  await bea.link('+12025550198');
  expect(await bea.sent()).toEqual([]);

  await bea.proxy.down();
  await bea.press('refresh');
  await bea.press('use-bot');
  await expect.poll(bea.sent).toContain('!testnet list-logins');
  await bea.expectHealth('12025550198', 'connected');
});

test('an API that does not accept the token is named, and the bot route offered', async ({ page, visit, world }) => {
  // Without the proxy, the bridge itself refuses: its Matrix authentication is off.
  const bea = await visit('testnet', { experience: { provisioningUrl: world.bridges.testnet.url } });
  await bea.press('openid:allow', page);
  await expect(bea.problem('api-refused')).toBeVisible();
  await bea.press('use-bot');
  await bea.expectStatus('disconnected');
});
