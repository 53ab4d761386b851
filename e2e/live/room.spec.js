// The `room` object that host-matrix hands out, against Synapse.
import { expect, test } from '../support/live.js';
import { bodies, moduleSession, text } from '../support/matrix-module.js';

const MESSAGE = 'm.room.message';
const numbered = (count) => Array.from({ length: count }, (_, n) => `message ${n}`);

async function joinedDm(page, site, homeserver) {
  const [user, bot] = [await homeserver.register(), await homeserver.register()];
  const session = await moduleSession(page, site, homeserver, user);
  const roomId = await session.open(bot.userId);
  await bot.join(roomId);
  await expect.poll(session.state).toMatchObject({ phase: 'ready', encrypted: false });
  return { user, bot, session, roomId };
}

for (const version of ['10', '11', '12']) {
  test(`messages, edits and redactions look alike in room version ${version}`, async ({ page, site, homeserver }) => {
    const [user, bot] = [await homeserver.register(), await homeserver.register()];
    const roomId = await user.createRoom({ room_version: version, preset: 'trusted_private_chat', invite: [bot.userId] });
    await bot.join(roomId);
    await user.setDirect({ [bot.userId]: [roomId] });
    await bot.send(roomId, MESSAGE, text('before'));
    const session = await moduleSession(page, site, homeserver, user);
    expect(await session.open(bot.userId)).toBe(roomId);

    const secret = await session.call('send', MESSAGE, text('secret'));
    const first = await bot.send(roomId, MESSAGE, text('first'));
    const relation = { rel_type: 'm.replace', event_id: first };
    await bot.send(roomId, MESSAGE, { ...text('* second'), 'm.new_content': text('second'), 'm.relates_to': relation });
    await expect.poll(async () => bodies(await session.heard())).toEqual(['secret', 'first', '* second']);
    await session.call('redact', secret);

    const redaction = { type: 'm.room.redaction', room_id: roomId, redacts: secret, content: { redacts: secret } };
    await expect.poll(async () => (await session.heard()).at(-1)).toMatchObject(redaction);
    const history = await session.call('history', 5);
    expect(history[0]).toMatchObject(redaction);
    expect(history.map((event) => event.content.body)).toEqual([undefined, '* second', 'first', undefined, 'before']);
    const members = await session.call('members');
    expect(members.map((event) => event.state_key).sort()).toEqual([user.userId, bot.userId].sort());
  });
}

test('an OpenID token names the user to the homeserver', async ({ page, site, homeserver }) => {
  const { user, session } = await joinedDm(page, site, homeserver);
  const token = await session.call('openId');
  const check = await fetch(`${homeserver.url}/_matrix/federation/v1/openid/userinfo?access_token=${token.access_token}`);
  expect(await check.json()).toEqual({ sub: user.userId });
});

test('after an outage nothing is lost or doubled, in either direction', async ({ page, context, site, homeserver }) => {
  const { user, bot, session, roomId } = await joinedDm(page, site, homeserver);
  await context.setOffline(true);
  await expect.poll(session.status).toBe('offline');
  const missed = numbered(130);
  for (const body of missed) await bot.send(roomId, MESSAGE, text(body));
  const sent = Promise.all(['one', 'two'].map((body) => session.call('send', MESSAGE, text(body))));
  await context.setOffline(false);
  await sent;

  await expect.poll(session.status).toBe('online');
  await expect.poll(async () => bodies(await session.heard())).toEqual([...missed, 'one', 'two']);
  expect(bodies(await user.timeline(roomId))).toEqual([...missed, 'one', 'two']);
  expect(bodies(await session.call('history', 120))).toEqual([...missed.slice(12), 'one', 'two'].reverse());
});

test('a message whose answer was lost is not sent twice', async ({ page, site, homeserver }) => {
  const { user, session, roomId } = await joinedDm(page, site, homeserver);
  await page.route('**/send/**', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  const eventId = await session.call('send', MESSAGE, text('once'));
  const messages = (await user.timeline(roomId)).filter((event) => event.type === MESSAGE);
  expect(messages.map((event) => event.event_id)).toEqual([eventId]);
});

test('nothing passes to or from the widget while a third person is invited', async ({ page, site, homeserver }) => {
  const { user, bot, session, roomId } = await joinedDm(page, site, homeserver);
  const third = await homeserver.register();
  await user.invite(roomId, third.userId);
  await bot.send(roomId, MESSAGE, text('a code'));

  await expect.poll(async () => bodies(await session.heard('chat'))).toEqual(['a code']);
  expect(await session.state()).toMatchObject({ phase: 'crowded', others: [third.userId] });
  expect(bodies(await session.heard('room'))).toEqual([]);
  expect(await session.call('send', MESSAGE, text('a password'))).toEqual({ code: 'not-private' });
  expect(await session.call('history', 10)).toEqual({ code: 'not-private' });

  await page.evaluate(() => globalThis.dm.removeOthers());
  await expect.poll(session.state).toMatchObject({ phase: 'ready', others: [] });
});

test('content that cannot be sent is refused, and the room still works', async ({ page, site, homeserver }) => {
  const { session } = await joinedDm(page, site, homeserver);
  expect(await session.call('send', MESSAGE, text('x'.repeat(70_000)))).toEqual({ code: 'too-large' });
  expect(await session.call('send', MESSAGE, 'text')).toEqual({ code: 'refused' });
  expect(await session.call('send', MESSAGE, text('fine'))).toMatch(/^\$/);
});

test("Synapse's rate limiter is waited out, in order and as told", async ({ page, site, ownHomeserver }) => {
  const homeserver = await ownHomeserver({ config: { rc_message: { per_second: 0.5, burst_count: 3 } } });
  const { user, session, roomId } = await joinedDm(page, site, homeserver);
  let refusals = 0;
  page.on('response', (response) => (refusals += response.status() === 429 ? 1 : 0));
  const burst = numbered(7);
  const sent = Promise.all(burst.map((body) => session.call('send', MESSAGE, text(body))));
  await expect.poll(session.status, { intervals: [100] }).toBe('rate-limited');
  await sent;

  expect(bodies(await user.timeline(roomId))).toEqual(burst);
  expect(refusals).toBeLessThanOrEqual(2 * burst.length);
  expect(await session.status()).toBe('online');
});

test('a server without sliding sync works too', async ({ page, site, ownHomeserver }) => {
  const homeserver = await ownHomeserver({ config: { experimental_features: { msc3575_enabled: false } } });
  const { user, bot, session, roomId } = await joinedDm(page, site, homeserver);
  await user.setDirect({});
  await bot.send(roomId, MESSAGE, text('history'));
  await session.reload();
  expect(await session.open(bot.userId)).toBe(roomId);
  expect(await session.state()).toMatchObject({ phase: 'ready' });
  await session.call('send', MESSAGE, text('ping'));
  await bot.send(roomId, MESSAGE, text('pong'));
  await expect.poll(async () => bodies(await session.heard())).toEqual(['ping', 'pong']);
});
