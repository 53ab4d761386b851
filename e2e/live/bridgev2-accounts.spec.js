// Life after the login, against the real bridgev2 framework and its bot.
import { NETWORK, action, expect, test } from '../support/test-bridge-live.js';

test('of two accounts, the revoked one signs in again and the other logs out', async ({ page, visit }) => {
  const ann = await visit('testnet');
  const [work, home] = ['12025550181', '12025550182'];
  await ann.link(`+${work}`);
  await ann.link(`+${home}`);
  await ann.expectStatus('connected');

  await ann.bridge.befall(work, 'revoke');
  await ann.expectHealth(work, 'signed-out');
  await expect(ann.account(work)).toContainText('The session was ended from another device');
  await page.reload();
  await ann.expectStatus('degraded');
  await ann.expectHealth(home, 'connected');
  await ann.press('relogin', ann.account(work));
  await ann.press('login:phone');
  await ann.answer('Code', NETWORK.code);
  await ann.expectHealth(work, 'connected');
  await ann.expectStatus('connected');

  await ann.press('logout', ann.account(home));
  await ann.press('confirm');
  await expect(ann.account(home)).toHaveCount(0);
  await ann.expectHealth(work, 'connected');
  const changes = (await ann.sent()).filter((body) => / (relogin \d+ phone|logout)/.test(body));
  expect(changes).toEqual([`!testnet relogin ${work} phone`, `!testnet logout ${home}`]);
});

test('a refresh finds a dropped connection that the bot keeps quiet about', async ({ visit }) => {
  const ann = await visit('testnet');
  await ann.link('+12025550183');
  await ann.bridge.befall('12025550183', 'drop');
  await ann.press('refresh');
  await ann.expectHealth('12025550183', 'dropped');
  await ann.bridge.befall('12025550183', 'break');
  await ann.expectHealth('12025550183', 'failing');
  await ann.bridge.befall('12025550183', 'restore');
  await ann.expectStatus('connected');
});

test('a chat starts from the chosen account, and the details name the bridge', async ({ visit }) => {
  const ann = await visit('testnet');
  await ann.link('+12025550184');
  await ann.link('+12025550185');
  await ann.press('chats');
  await ann.widget.getByRole('radio', { name: '+12025550185' }).check();
  const query = 'Name, username or phone number';
  const contact = (id) => ann.widget.locator(`[data-contact="${id}"]`);
  await ann.answer(query, 'bo');
  await expect(contact('5550003')).toContainText('Bo / Bobby - <b>B</b>');
  await ann.answer(query, 'nobody');
  await expect(ann.widget.getByText('Nobody was found')).toBeVisible();
  await ann.answer(query, '+12025550102');
  await ann.press('start-chat', contact('5550002'));
  const link = await action(ann.widget, 'open-chat').getAttribute('href');
  const roomId = decodeURIComponent(link.replace('https://matrix.to/#/', ''));
  await ann.user.join(roomId);
  const members = (await ann.user.state(roomId)).map((event) => event.state_key);
  expect(members).toContain('@testnet_5550002:vojo.test');
  expect(await ann.sent()).toContain('!testnet start-chat 12025550185 5550002');

  await ann.press('back');
  await ann.press('details');
  await expect(ann.widget.locator('dl')).toContainText('test-bridge v1.2.3');
  await expect(ann.widget.locator('dl')).toContainText('Off');
});

test('a bridge with one flow, one account and no contacts starts nothing unasked and offers only that', async ({ visit }) => {
  const ann = await visit('small');
  await expect(ann.widget.locator('[data-action^="login:"]')).toHaveCount(1);
  expect((await ann.stored()).filter((event) => event.content.msgtype === 'm.image')).toEqual([]);
  await ann.link('+12025550186');
  await ann.press('login:qr');
  await expect(ann.problem('too-many-logins')).toBeVisible();
  await ann.press('cancel');
  await expect(action(ann.widget, 'chats')).toHaveCount(0);

  await ann.bridge.befall('12025550186', 'revoke');
  await ann.expectHealth('12025550186', 'signed-out');
  await expect(action(ann.widget, 'login:qr')).toHaveCount(0);
  await ann.press('relogin');
  await ann.scanQr('+12025550186');
  await ann.expectHealth('12025550186', 'connected');
});

test('a DM that is not the management room works too', async ({ visit, world }) => {
  const ann = await visit('testnet', {
    async before({ user, bridge }) {
      const other = await user.createRoom({ invite: [bridge.botMxid] });
      await expect.poll(async () => JSON.stringify(await user.timeline(other))).toContain('marked as your management room');
      // A third member keeps the host from taking that room for the DM.
      await user.invite(other, (await world.homeserver.register()).userId);
    },
  });
  await ann.press('login:phone');
  await ann.answer('Phone number', '+12025550187');
  await ann.answer('Code', NETWORK.code);
  await ann.expectHealth('12025550187', 'connected');
  expect(JSON.stringify(await ann.stored())).toContain('This is not your management room');
});

test('a wrong prefix in the catalog is named, with the right one', async ({ visit }) => {
  const ann = await visit('testnet', { experience: { commandPrefix: '!wrong' } });
  await expect(ann.problem('wrong-prefix')).toContainText('commandPrefix');
  await expect(ann.problem('wrong-prefix')).toContainText('!testnet');
  await ann.expectStatus('unreachable');
});

test('a user who may not log in is told so', async ({ visit }) => {
  const guest = await visit('testnet', { localpart: 'guest' });
  await expect(guest.problem('not-allowed')).toBeVisible();
  await guest.expectStatus('unreachable');
});

test('a user whose invite the bot rejects is told why', async ({ page, visit }) => {
  await visit('testnet', { localpart: 'blocked' });
  await expect(page.locator('[data-notice="bot-left"]')).toContainText('permission');
});
