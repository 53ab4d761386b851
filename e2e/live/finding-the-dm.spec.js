// There is exactly one DM with a bot, whatever happened before.
import { expect, test } from '../support/live.js';
import { moduleSession } from '../support/matrix-module.js';

async function start(page, site, homeserver) {
  const [user, bot] = [await homeserver.register(), await homeserver.register()];
  return { user, bot, session: await moduleSession(page, site, homeserver, user) };
}

test('calls at the same time make one DM each, and keep the rest of m.direct', async ({ page, site, homeserver }) => {
  const { user, bot } = await start(page, site, homeserver);
  const other = await homeserver.register();
  await user.setDirect({ '@friend:vojo.test': ['!kept:vojo.test'], [bot.userId]: ['!gone:vojo.test'] });
  const [first, again, second] = await page.evaluate(
    (bots) => Promise.all(bots.map(async (mxid) => (await globalThis.session.openDm(mxid)).room.roomId)),
    [bot.userId, bot.userId, other.userId],
  );
  expect(again).toBe(first);
  expect((await user.joinedRooms()).sort()).toEqual([first, second].sort());
  expect(await user.direct()).toEqual({
    '@friend:vojo.test': ['!kept:vojo.test'],
    [bot.userId]: ['!gone:vojo.test', first],
    [other.userId]: [second],
  });
});

test('a DM whose creation was never answered is found, not made again', async ({ page, site, homeserver }) => {
  const { user, bot, session } = await start(page, site, homeserver);
  await page.route('**/createRoom', (route) => route.fetch().then(() => route.abort()));
  const roomId = await session.open(bot.userId);
  expect(await user.joinedRooms()).toEqual([roomId]);
});

test("an unrecorded DM is reused, but not the bridge's space or portal", async ({ page, site, homeserver }) => {
  const { user, bot, session } = await start(page, site, homeserver);
  const rooms = [];
  const portal = { initial_state: [{ type: 'm.bridge', state_key: 'x', content: {} }] };
  for (const options of [portal, {}, { creation_content: { type: 'm.space' } }]) {
    rooms.push(await user.createRoom({ preset: 'private_chat', invite: [bot.userId], ...options }));
    await bot.join(rooms.at(-1));
  }
  expect(await session.open(bot.userId)).toBe(rooms[1]);
  expect(await user.direct()).toEqual({ [bot.userId]: [rooms[1]] });
});

test("the bot's own invitation to a DM is accepted", async ({ page, site, homeserver }) => {
  const { user, bot, session } = await start(page, site, homeserver);
  const roomId = await bot.createRoom({ preset: 'private_chat', is_direct: true, invite: [user.userId] });
  expect(await session.open(bot.userId)).toBe(roomId);
  expect(await session.state()).toMatchObject({ phase: 'ready' });
});

test('a rejected invitation is named with its reason, and can be repeated', async ({ page, site, homeserver }) => {
  const { user, bot, session } = await start(page, site, homeserver);
  const roomId = await session.open(bot.userId);
  await bot.leave(roomId, 'You have no permission.');
  const refused = { phase: 'refused', reason: 'You have no permission.' };
  await expect.poll(session.state).toMatchObject(refused);
  await session.reload();
  expect(await session.open(bot.userId)).toBe(roomId);
  expect(await session.state()).toMatchObject(refused);

  await page.evaluate(() => globalThis.dm.inviteAgain());
  await expect.poll(session.state).toMatchObject({ phase: 'invited' });
  const invitation = (await user.state(roomId)).find((event) => event.state_key === bot.userId);
  expect(invitation.content.is_direct).toBe(true);
});

test('a DM that the user left elsewhere is closed, and the next visit makes a new one', async ({ page, site, homeserver }) => {
  const { user, bot, session } = await start(page, site, homeserver);
  await user.leave(await session.open(bot.userId));
  await expect.poll(session.state).toMatchObject({ phase: 'closed' });
  await session.reload();
  const roomId = await session.open(bot.userId);
  expect(await user.joinedRooms()).toEqual([roomId]);
});
