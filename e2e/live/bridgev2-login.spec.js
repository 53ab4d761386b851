// Every kind of login step, through the host and widget, against the real bridgev2 framework and its bot.
import { NETWORK, action, expect, expectAccessible, expectQr, test } from '../support/test-bridge-live.js';

test('phone, code and password survive wrong answers and reloads, and leave no secret behind', async ({ page, visit }) => {
  const ann = await visit('testnet');
  await ann.expectStatus('disconnected');
  await expect(ann.widget.getByRole('heading', { name: 'Link your Testnet account' })).toBeVisible();
  await ann.press('login:phone');
  await ann.answer('Phone number', '020 7946 0958');
  await expect(ann.problem('needs-country-code')).toBeVisible();
  await ann.answer('Phone number', ' +1 (202) 555-01-42 ');
  await ann.answer('Code', '91827');
  await expect(ann.problem('wrong-code')).toBeVisible();

  await page.reload();
  await ann.answer('Code', '739 14');
  await expect(ann.field('Password')).toBeFocused();
  await expect(ann.field('Password')).toHaveAttribute('type', 'password');
  await ann.answer('Password', 'help me in');
  await expect(ann.problem('looks-like-command')).toBeVisible();
  await ann.answer('Password', 'not-the-password');
  await expect(ann.problem('wrong-password')).toBeVisible();
  await expectAccessible(page);

  await page.reload();
  await ann.answer('Password', NETWORK.password);
  await ann.expectHealth('12025550142', 'connected');
  await ann.expectStatus('connected');
  const passwords = ['help me in', 'not-the-password', NETWORK.password];
  await ann.expectUnseen('91827', NETWORK.code, ...passwords);
  await ann.expectNotStored(...passwords);
  const refusals = (await ann.stored()).filter((event) => event.content.body?.startsWith('Incorrect'));
  expect(refusals, 'no probe was taken for an answer').toHaveLength(2);
  expect((await ann.sent()).filter((body) => body.endsWith('login phone'))).toHaveLength(1);
});

test('a flood wait, a refused number and an expired code each explain themselves and start over', async ({ visit }) => {
  const ann = await visit('testnet');
  await ann.press('login:phone');
  await ann.answer('Phone number', NETWORK.floodedNumber);
  await expect(ann.problem('flood-wait')).toContainText(/\b2\sh/);
  await ann.press('restart');
  await ann.answer('Phone number', NETWORK.invalidNumber);
  await expect(ann.problem('phone-refused')).toBeVisible();
  await ann.press('restart');
  await ann.answer('Phone number', '+12025550171');
  await ann.answer('Code', NETWORK.expiredCode);
  await expect(ann.problem('code-expired')).toBeVisible();
  await ann.press('restart');
  await ann.answer('Phone number', '+12025550171');
  await ann.answer('Code', NETWORK.code);
  await ann.expectHealth('12025550171', 'connected');
  // The framework leaves codes in the room, so these are the widget's redactions.
  await ann.expectNotStored(NETWORK.expiredCode, NETWORK.code);
});

test('a QR code refreshes, survives a reload, expires, and leads to the password', async ({ page, visit }) => {
  const ann = await visit('testnet');
  await ann.press('login:qr');
  const first = await expectQr(ann.widget);
  await ann.bridge.refresh(ann.user.userId);
  const second = await expectQr(ann.widget, new RegExp(`^(?!.*${first.slice(-20)})`));
  await page.reload();
  await expectQr(ann.widget, second);
  expect((await ann.sent()).filter((body) => body.endsWith('login qr'))).toHaveLength(1);

  await ann.bridge.expire(ann.user.userId);
  await expect(ann.problem('expired')).toBeVisible();
  await expect(ann.widget.locator('[data-qr]')).toHaveCount(0);
  await ann.press('login:qr');
  const third = await ann.scanQr(NETWORK.twoFactorNumber);
  await ann.answer('Password', NETWORK.password);
  await ann.expectHealth('12025550142', 'connected');
  await ann.expectUnseen(...[first, second, third].map((payload) => payload.slice(-20)));
});

test('cancel ends the login on the bridge at every kind of step', async ({ visit }) => {
  const ann = await visit('testnet');
  const shown = { qr: '[data-qr]', phone: 'form', cookies: 'form', emoji: '[data-emoji]', passkey: '[data-problem="unsupported"]' };
  for (const [flow, step] of Object.entries(shown)) {
    await ann.press(`login:${flow}`);
    await expect(ann.widget.locator(step)).toBeVisible();
    await ann.press('cancel');
    await ann.expectStatus('disconnected');
    await expect(ann.widget.locator(step)).toHaveCount(0);
  }
  const cancelled = async () => (await ann.stored()).filter((event) => event.content.body === 'Login cancelled.');
  await expect.poll(cancelled).toHaveLength(Object.keys(shown).length);
  await expect(ann.widget.getByRole('alert')).toHaveCount(0);
});

test('a pairing code, an emoji and a plain wait each end in an account', async ({ page, visit }) => {
  const ann = await visit('testnet');
  await ann.press('login:pairing');
  await ann.answer('Phone number', '+12025550172');
  const code = await ann.widget.locator('[data-code]').textContent();
  await page.reload();
  await expect(ann.widget.locator('[data-code]')).toHaveText(code);
  await expect(action(ann.widget, 'copy')).toBeVisible();
  await ann.bridge.scan(ann.user.userId, code);
  await ann.expectHealth('12025550172', 'connected');
  await ann.expectUnseen(code);

  await ann.press('login:emoji');
  await ann.bridge.scan(ann.user.userId, await ann.widget.locator('[data-emoji]').textContent(), '+12025550173');
  await ann.expectHealth('12025550173', 'connected');

  await ann.press('login:approve');
  await expect(ann.widget.locator('#screen')).toContainText('Approve the login from a notification');
  await ann.bridge.scan(ann.user.userId, '', '+12025550174');
  await ann.expectHealth('device/12025550174', 'connected');
});

test('email and password come one by one, and options are radio buttons', async ({ visit }) => {
  const ann = await visit('testnet');
  await ann.press('login:email');
  await ann.answer('Email', 'ann');
  await expect(ann.widget.getByRole('alert')).toBeVisible();
  await ann.answer('Email', 'ann@example.org');
  await ann.answer('Password', NETWORK.password);
  await expect(ann.widget.getByRole('radio', { name: 'Acme, Inc.' })).toBeVisible();
  await ann.widget.getByRole('radio', { name: 'R&D - Berlin' }).check();
  await ann.press('submit');
  await expect(ann.account('T02:ann@example.org')).toContainText('R&D - Berlin - ann@example.org');
  await ann.expectUnseen(NETWORK.password);
  await ann.expectNotStored(NETWORK.password);
});

test('cookies are taken as a header, an export or a cURL command, and an echoed one stays hidden', async ({ page, visit }) => {
  const ann = await visit('testnet');
  await ann.press('login:cookies');
  await ann.answer('Cookies', 'Cookie: uid=4300; theme=dark');
  await expect(ann.problem('cookies-missing')).toContainText('session');
  const exported = [{ name: 'session', value: NETWORK.session }, { name: 'uid', value: 'echoed-cookie' }];
  await ann.answer('Cookies', JSON.stringify(exported));
  await expect(ann.problem('cookie-invalid')).toContainText('uid');
  await page.reload();

  const session = encodeURIComponent(NETWORK.session);
  await ann.field('Cookies').focus();
  await page.keyboard.insertText(`curl 'https://testnet.example/' \\\n  -H 'accept: */*' \\\n  -b 'session=${session}; uid=4300'`);
  await ann.press('submit');
  await expect(ann.account('4300')).toContainText('Ann (Cookie) Lee');
  await ann.expectUnseen(NETWORK.session, session, 'echoed-cookie');
  await ann.expectNotStored(NETWORK.session, session);
});

test('a token that the bot echoes is shown neither in the widget nor in the chat, live or replayed', async ({ page, visit }) => {
  const ann = await visit('testnet');
  const wrong = '8100200:AAwrong_token-Zq81vLw3XbT5mYc7Rk2HdN9pU';
  await ann.press('login:bot');
  await ann.answer('Bot token', wrong);
  await expect(ann.problem('login-failed')).toBeVisible();
  await ann.expectUnseen(wrong);
  await ann.press('restart');
  await ann.answer('Bot token', NETWORK.token);
  await ann.expectHealth('8100200', 'connected');

  await page.reload();
  await ann.expectHealth('8100200', 'connected');
  await expect(ann.widget.getByRole('log')).toContainText('Successfully logged in');
  await ann.expectUnseen(wrong, NETWORK.token);
  await ann.press('view:chat', page);
  await expect(page.getByRole('log')).toContainText('Successfully logged in');
  await ann.expectUnseen(wrong, NETWORK.token);
});

test('steps that a widget cannot do say so, and a picture is answered in the chat', async ({ page, visit }) => {
  const ann = await visit('testnet');
  for (const [flow, words] of Object.entries({ passkey: 'passkey', client: 'web requests' })) {
    await ann.press(`login:${flow}`);
    await expect(ann.problem('unsupported')).toContainText(words);
    await expect(ann.problem('unsupported')).toContainText('chat');
    await ann.press('cancel');
    await ann.expectStatus('disconnected');
  }

  await ann.press('login:captcha');
  await expect(ann.problem('unsupported')).toContainText('picture');
  await ann.press('view:chat', page);
  await expect(page.getByRole('log').locator('img')).toHaveJSProperty('naturalWidth', 64);
  await page.getByLabel('Message').fill('W7KQ');
  await ann.press('chat:send', page);
  await expect(page.getByRole('log')).toContainText('Failed to submit input');
  await ann.press('view:widget', page);
  await expect(ann.problem('login-failed')).toBeVisible();
});

test('where the bot has no power to redact a password, the widget does it', async ({ visit }) => {
  const ann = await visit('testnet', {
    async before({ user, bridge }) {
      const roomId = await user.createRoom({ preset: 'private_chat', is_direct: true, invite: [bridge.botMxid] });
      await user.setDirect({ [bridge.botMxid]: [roomId] });
    },
  });
  await ann.press('login:qr');
  await ann.scanQr(NETWORK.twoFactorNumber);
  await ann.answer('Password', NETWORK.password);
  await ann.expectHealth('12025550142', 'connected');
  await ann.expectNotStored(NETWORK.password);
  const redactions = (await ann.stored()).filter((event) => event.type === 'm.room.redaction');
  expect(redactions.map((event) => event.sender)).toContain(ann.user.userId);
});

test('a password sent to a bridge that has just restarted is taken out of the room', async ({ visit }) => {
  const ann = await visit('testnet');
  await ann.press('login:qr');
  await ann.scanQr(NETWORK.twoFactorNumber);
  await expect(ann.field('Password')).toBeVisible();
  await ann.bridge.down();
  await ann.bridge.up();
  await ann.answer('Password', NETWORK.password);
  await expect(ann.problem('login-lost')).toBeVisible();
  await ann.expectNotStored(NETWORK.password);
  await ann.expectUnseen(NETWORK.password);
  await ann.press('cancel');
  await ann.link('+12025550175');
});
