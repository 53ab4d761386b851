// End-to-end encryption in host-matrix. The other end is a second copy of it, signed in as the bot.
import { createCipheriv, createHash, randomBytes } from 'node:crypto';

import { PNG } from 'pngjs';

import { action, expect, test as base } from '../support/live.js';
import { bodies, moduleSession, restoredSession, text } from '../support/matrix-module.js';

const MESSAGE = 'm.room.message';

async function upload(account, bytes) {
  const file = new Blob([bytes], { type: 'application/octet-stream' });
  return (await account.request('POST', '/_matrix/media/v3/upload', file)).content_uri;
}

/** Encrypts as the specification says, with none of the SDK's code, and gives a message's `file`. */
async function uploadSealed(account, bytes) {
  const [key, iv] = [randomBytes(32), Buffer.concat([randomBytes(8), Buffer.alloc(8)])];
  const sealed = createCipheriv('aes-256-ctr', key, iv).update(bytes);
  const unpadded = (value) => value.toString('base64').replace(/=+$/, '');
  return {
    v: 'v2',
    url: await upload(account, sealed),
    key: { kty: 'oct', alg: 'A256CTR', key_ops: ['encrypt', 'decrypt'], ext: true, k: key.toString('base64url') },
    iv: unpadded(iv),
    hashes: { sha256: unpadded(createHash('sha256').update(sealed).digest()) },
  };
}

const test = base.extend({
  pair: async ({ browser, guard, page, site, homeserver }, use) => {
    const [user, bot] = [await homeserver.register(), await homeserver.register()];
    const botContext = await browser.newContext();
    guard.watch(botContext);
    const botPage = await botContext.newPage();
    const theirs = await moduleSession(botPage, site, homeserver, bot);
    const published = async () => (await user.request('POST', '/keys/query', { device_keys: { [bot.userId]: [] } })).device_keys;
    await expect.poll(async () => Object.keys((await published())[bot.userId])).toHaveLength(1);
    const ours = await moduleSession(page, site, homeserver, user);
    // With no wish and no policy, a bot that has keys gets an encrypted DM.
    const roomId = await ours.open(bot.userId);
    expect(await theirs.open(user.userId)).toBe(roomId);
    await expect.poll(ours.state).toMatchObject({ phase: 'ready', encrypted: true, botCannotRead: false });
    await use({ user, bot, botPage, ours, theirs, roomId });
    await botContext.close();
  },
});

test('both ends read each other, also after a reload, and the server reads neither', async ({ pair }) => {
  const { user, bot, ours, theirs, roomId } = pair;
  await ours.call('send', MESSAGE, text('ping'));
  await theirs.call('send', MESSAGE, text('pong'));
  await bot.send(roomId, MESSAGE, text('in the clear'));
  await expect.poll(async () => bodies(await ours.heard())).toEqual(['ping', 'pong', 'in the clear']);

  await ours.reload();
  await ours.open(bot.userId);
  expect(bodies(await ours.call('history', 20))).toEqual(['in the clear', 'pong', 'ping']);
  await ours.call('send', MESSAGE, text('again'));
  await expect.poll(async () => bodies(await theirs.heard())).toEqual(['ping', 'pong', 'in the clear', 'again']);
  expect(bodies(await user.timeline(roomId))).toEqual(['in the clear']);
});

test('an event whose key comes late, and twice, is delivered once and never as ciphertext', async ({ pair }) => {
  const { bot, botPage, ours, theirs, roomId } = pair;
  const withheld = [];
  await botPage.route('**/sendToDevice/m.room.encrypted/**', (route) => {
    withheld.push(route.request().postDataJSON());
    return route.fulfill({ json: {}, headers: { 'access-control-allow-origin': '*' } });
  });
  await theirs.call('send', MESSAGE, text('late'));
  await expect.poll(ours.state).toMatchObject({ unreadable: 1 });
  expect((await ours.call('history', 20)).map((event) => event.type)).not.toContain('m.room.encrypted');

  for (const attempt of ['first', 'second']) await bot.request('PUT', `/sendToDevice/m.room.encrypted/${attempt}`, withheld[0]);
  await expect.poll(ours.state).toMatchObject({ unreadable: 0 });
  await bot.send(roomId, MESSAGE, text('last'));
  await expect.poll(async () => bodies(await ours.heard())).toEqual(['late', 'last']);
  expect((await ours.heard()).map((event) => event.type)).not.toContain('m.room.encrypted');
});

test('a bot with keys that says it cannot read is believed until the next visit', async ({ pair }) => {
  const { bot, ours, roomId } = pair;
  await bot.send(roomId, MESSAGE, { msgtype: 'm.notice', body: '🔒 This bridge has not been configured to support encryption' });
  await expect.poll(ours.state).toMatchObject({ botCannotRead: true });
  await ours.reload();
  await ours.open(bot.userId);
  expect(await ours.state()).toMatchObject({ botCannotRead: false });
});

test('two tabs that take turns keep the keys whole', async ({ pair, context, site }) => {
  const { bot, ours, theirs } = pair;
  const said = [];
  async function talk(tab) {
    await tab.open(bot.userId);
    for (const end of [tab, theirs]) await end.call('send', MESSAGE, text(said[said.push(`line ${said.length}`) - 1]));
    await expect.poll(async () => bodies(await tab.call('history', 20)).reverse()).toEqual(said);
  }
  await talk(ours);
  const second = await restoredSession(await context.newPage(), site);
  expect(await ours.call('send', MESSAGE, text('from the old tab'))).toEqual({ code: 'session-over' });
  await talk(second);
  await ours.reload();
  expect(await second.status()).toBe('elsewhere');
  await talk(ours);
  await expect.poll(async () => bodies(await theirs.heard())).toEqual(said);
});

test("the chat shows an encrypted DM's picture, edit and redaction, and masks a secret", async ({ pair, page, site, homeserver }) => {
  const { bot, ours, theirs } = pair;
  const file = await uploadSealed(bot, PNG.sync.write(new PNG({ width: 48, height: 32 })));
  await theirs.call('send', MESSAGE, { msgtype: 'm.image', body: 'map.png', file, info: { mimetype: 'image/png' } });
  const draft = await theirs.call('send', MESSAGE, text('a draft'));
  const relation = { rel_type: 'm.replace', event_id: draft };
  await theirs.call('send', MESSAGE, { ...text('* final'), 'm.new_content': text('the final text'), 'm.relates_to': relation });
  await theirs.call('redact', await theirs.call('send', MESSAGE, text('a mistake')));
  const secret = await ours.call('send', MESSAGE, text('!discord login-token user not.a.token'));

  const experience = { type: 'matrix-widget', url: site.widgetUrl('discord'), commandPrefix: '!discord' };
  site.setConfig({ homeserver: homeserver.url, bots: [{ id: 'discord', mxid: bot.userId, name: 'Discord', experience }] });
  await page.goto(site.url('/bots/discord'));
  await action(page, 'view:chat').click();
  const log = page.getByRole('log');
  await expect(log.locator('img')).toHaveJSProperty('naturalWidth', 48);
  await expect(log.locator(`[data-event="${draft}"]`)).toContainText('the final text');
  await expect(log.locator(`[data-event="${secret}"]`)).toContainText('•');
  await expect(log).not.toContainText(/a draft|a mistake|not\.a\.token/);

  await page.getByLabel('Message').fill('typed in the chat');
  await action(page, 'chat:send').click();
  await expect.poll(async () => bodies(await theirs.heard())).toContain('typed in the chat');
});

test('a browser that evicted the keys starts over as a new device', async ({ pair, page, site, homeserver }) => {
  const { user, bot, ours, theirs } = pair;
  await ours.call('send', MESSAGE, text('old'));
  await page.goto(site.url('/empty.html'));
  await page.evaluate(async () => {
    for (const { name } of await globalThis.indexedDB.databases()) globalThis.indexedDB.deleteDatabase(name);
  });
  await ours.reload();
  expect(await ours.status()).toBe('expired');

  const again = await moduleSession(page, site, homeserver, user);
  await again.open(bot.userId);
  expect(await again.state()).toMatchObject({ unreadable: 1 });
  await again.call('send', MESSAGE, text('new'));
  await expect.poll(async () => bodies(await theirs.heard())).toEqual(['old', 'new']);
});

test("a new device's keys are published before the bot is invited", async ({ guard, page, site, homeserver }) => {
  const [user, bot] = [await homeserver.register(), await homeserver.register()];
  await (await moduleSession(page, site, homeserver, user)).open(bot.userId, true);
  const order = guard.requests.map((url) => url.match(/keys\/upload|createRoom/)?.[0]).filter(Boolean);
  expect([...new Set(order)]).toEqual(['keys/upload', 'createRoom']);
});

test('plain and encrypted media download, and a changed file does not', async ({ page, site, homeserver }) => {
  const [user, bot] = [await homeserver.register(), await homeserver.register()];
  const session = await moduleSession(page, site, homeserver, user);
  await session.open(bot.userId);
  const download = (content) =>
    page.evaluate(
      (content) => globalThis.dm.media(content).then(async (blob) => [blob.type, await blob.text()], ({ code }) => code),
      content,
    );

  const url = await upload(bot, 'a picture');
  expect(await download({ url, info: { mimetype: 'image/png' } })).toEqual(['image/png', 'a picture']);
  expect(await download({ url, info: { mimetype: 'image/svg+xml' } })).toEqual(['application/octet-stream', 'a picture']);
  expect(await download({ url, info: { size: 30 << 20 } })).toBe('too-large');
  expect(await download({ url: site.url('/elsewhere.png') })).toBe('refused');

  const file = await uploadSealed(bot, 'a sealed picture');
  expect(await download({ file, info: { mimetype: 'image/png' } })).toEqual(['image/png', 'a sealed picture']);
  expect(await download({ file: { ...file, url } })).toBe('refused');
});

test("a server's policy on encryption is obeyed, and never in silence", async ({ page, site, ownHomeserver }) => {
  const banned = { extra_well_known_client_content: { 'io.element.e2ee': { force_disable: true } } };
  const homeserver = await ownHomeserver({ config: banned });
  const [user, bot] = [await homeserver.register(), await homeserver.register()];
  const session = await moduleSession(page, site, homeserver, user);
  expect(await session.open(bot.userId, true)).toEqual({ code: 'encryption-forbidden' });
  expect(await user.joinedRooms()).toEqual([]);

  await homeserver.restart({ extra_well_known_client_content: {}, encryption_enabled_by_default_for_room_type: 'all' });
  await session.open(bot.userId, false);
  expect(await session.state()).toMatchObject({ encrypted: true, encryptionForced: true, botCannotRead: true });
});
