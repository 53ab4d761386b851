// The main job on a real homeserver, and the ways in which a bot or the server fails it.
import { action, expect, expectQr, expectStatus, notice, signIn, test, widgetOf } from '../support/live.js';

const logins = async (bot) => (await bot.truth()).commands.filter((command) => command.startsWith('login'));

async function startQrLogin(page, bot) {
  await expectStatus(page, 'disconnected');
  await action(widgetOf(page), 'login:qr').click();
  const payload = await expectQr(widgetOf(page));
  expect((await bot.truth()).shown).toEqual([payload]);
  return payload;
}

test('sign in, get a DM, scan the QR code, reload, log out', async ({ page, guard, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver);
  await signIn(page, user, url);
  const payload = await startQrLogin(page, bot);

  await page.reload();
  await expectQr(widgetOf(page), payload);
  await bot.control('scan');
  await expectStatus(page, 'connected');
  await page.reload();
  await expectStatus(page, 'connected');

  await action(widgetOf(page), 'logout').click();
  await action(widgetOf(page), 'confirm').click();
  await expectStatus(page, 'disconnected');
  expect((await bot.truth()).accounts).toEqual([]);
  expect(await logins(bot)).toHaveLength(1);

  const rooms = await user.joinedRooms();
  expect(bot.invitations).toEqual([{ roomId: rooms[0], inviter: user.userId, isDirect: true }]);
  expect(await user.direct()).toEqual({ [bot.mxid]: rooms });
  const creation = (await user.state(rooms[0])).find((event) => event.type === 'm.room.create');
  expect(creation.content.room_version).toBe('12');
  for (const secret of [payload, user.password]) expect([...guard.console, ...guard.requests].join('\n')).not.toContain(secret);
});

test('a login outlives a restart of Synapse, under its rate limiter', async ({ page, ownHomeserver, discordOn }) => {
  const config = { default_room_version: '10', rc_message: { per_second: 0.5, burst_count: 2 } };
  const homeserver = await ownHomeserver({ config });
  const { user, bot, url } = await discordOn(homeserver);
  await signIn(page, user, url);
  const payload = await startQrLogin(page, bot);

  await homeserver.down();
  await expect(notice(page, 'offline')).toBeVisible();
  await expectQr(widgetOf(page), payload);
  await bot.control('scan');
  await homeserver.up();

  await expectStatus(page, 'connected');
  await expect(notice(page, 'offline')).toBeHidden();
  expect(await logins(bot)).toHaveLength(1);
});

test('a bot that joins only after two reloads gets one DM, and then works', async ({ page, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver, { joins: false });
  await signIn(page, user, url);
  for (let reloads = 0; reloads < 2; reloads += 1) {
    await expect.poll(() => bot.invitations).toHaveLength(1);
    await page.reload();
    await expect(notice(page, 'bot-not-joined')).toBeVisible();
  }
  await expect(notice(page, 'bot-not-joined')).toContainText(/administrator/i);

  await bot.accept();
  await expectStatus(page, 'disconnected');
  await expect(notice(page, 'bot-not-joined')).toBeHidden();
  expect(await user.joinedRooms()).toHaveLength(1);
  expect(bot.invitations).toHaveLength(1);
});

test("a refusing bot's reason stays on screen, and it is not invited again", async ({ page, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver, { controls: ['permitted off'] });
  const reason = 'You are not whitelisted to use this bridge.';
  await signIn(page, user, url);
  await expect(notice(page, 'bot-left')).toContainText(reason);
  await page.reload();
  await expect(notice(page, 'bot-left')).toContainText(reason);
  expect(bot.invitations).toHaveLength(1);

  await action(page, 'dm:invite').click();
  await expect.poll(() => bot.invitations).toHaveLength(2);
  expect(await user.joinedRooms()).toHaveLength(1);
});

test('a bridge that cannot read the encrypted DM is named, and a plain DM is offered', async ({ page, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver, { entry: { encrypted: true } });
  const isEncrypted = async (roomId) => (await user.state(roomId)).some((event) => event.type === 'm.room.encryption');
  const encryption = async () => Promise.all((await user.joinedRooms()).map(isEncrypted));
  await signIn(page, user, url);
  await expect(notice(page, 'bridge-cannot-decrypt')).toBeVisible();
  expect(await encryption()).toEqual([true]);

  await action(page, 'dm:unencrypted').click();
  await expectStatus(page, 'disconnected');
  await page.reload();
  await expectStatus(page, 'disconnected');
  expect(await encryption()).toEqual([false]);
  expect(await user.direct()).toEqual({ [bot.mxid]: await user.joinedRooms() });
});

test('the widget is taken down when a third person is invited', async ({ page, homeserver, discordOn }) => {
  const { user, bot, url } = await discordOn(homeserver);
  const third = await homeserver.register();
  await signIn(page, user, url);
  await startQrLogin(page, bot);
  const [roomId] = await user.joinedRooms();

  await user.invite(roomId, third.userId);
  await expect(notice(page, 'third-member')).toContainText(third.userId);
  await expect(page.locator('iframe')).toHaveCount(0);

  await third.leave(roomId);
  await expect(widgetOf(page).locator('[data-status]')).toBeVisible();
});
