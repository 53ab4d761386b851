// Encrypted DMs between matrix-sdk in the browser and the real framework's own encryption.
import { NETWORK, expect, expectQr, notice, signIn, test } from '../support/test-bridge-live.js';

test('the Telegram widget signs in through an encrypted DM, whose keys survive a reload', async ({ page, visit }) => {
  const ann = await visit('telegram', { entry: { encrypted: true } });
  await ann.expectStatus('disconnected');
  await expect(ann.widget.getByRole('log')).toContainText("Hello, I'm a Telegram bridge bot");
  await ann.press('login:qr');
  const payload = await expectQr(ann.widget);
  await page.reload();
  await expectQr(ann.widget, payload);
  await ann.bridge.refresh(ann.user.userId);
  await expectQr(ann.widget, new RegExp(`^(?!.*${payload.slice(-20)})`));
  await ann.scanQr(NETWORK.twoFactorNumber);
  await expect(ann.widget.locator('input[type="password"]')).toBeVisible();

  await page.reload();
  await ann.widget.locator('input[type="password"]').fill(NETWORK.password);
  await ann.press('submit');
  await ann.expectHealth('12025550142', 'connected');
  await ann.expectUnseen(NETWORK.password, payload);

  const events = await ann.stored();
  const senders = (type) => new Set(events.filter((event) => event.type === type).map((event) => event.sender));
  expect(senders('m.room.encrypted')).toEqual(new Set([ann.user.userId, ann.bridge.botMxid]));
  expect(senders('m.room.message')).toEqual(new Set());
});

test('a new session, which cannot read the old messages, asks the bridge and gets the truth', async ({ page, site, visit }) => {
  const ann = await visit('telegram', { entry: { encrypted: true } });
  await ann.link('+12025550190');
  await ann.press('sign-out', page);
  await ann.press('sign-out:confirm', page);
  await expect(page.getByLabel('Username')).toBeVisible();
  await ann.bridge.befall('12025550190', 'revoke');

  await signIn(page, ann.user, site.url('/bots/telegram'));
  await ann.expectHealth('12025550190', 'signed-out');
  await ann.press('relogin');
  await ann.press('login:phone');
  await ann.answer('Code', NETWORK.code);
  await ann.expectHealth('12025550190', 'connected');
  expect(await ann.user.joinedRooms()).toHaveLength(1);
});

test('a bridge with encryption off is named as the cause, and a plain DM is offered but not chosen', async ({ page, visit }) => {
  const ann = await visit('testnet', { entry: { encrypted: true } });
  await expect(notice(page, 'bridge-cannot-decrypt')).toBeVisible();
  expect(await ann.user.joinedRooms()).toHaveLength(1);
  expect(await ann.sent()).toEqual([]);

  await ann.press('dm:unencrypted', page);
  await ann.link('+12025550191');
  await page.reload();
  await ann.expectHealth('12025550191', 'connected');
  await expect(notice(page, 'bridge-cannot-decrypt')).toHaveCount(0);
});
