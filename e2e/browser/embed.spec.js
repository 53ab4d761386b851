// dist/embed: `mountBot` as another client uses it.
import { startBot } from '../support/bot-sim.js';
import { test } from '../support/embed-host.js';
import { expect, expectQr, scriptedRoom } from '../support/test.js';

const invitation = { type: 'm.room.member', state_key: '@eve:example.org', content: { membership: 'invite' } };
const listeners = (page) => page.evaluate(() => window.listeners.size);

test('the Discord widget logs in through mountBot, across a reload of its frame', async ({ embed, site }) => {
  const sim = await startBot('discord');
  const experience = { commandPrefix: sim.prefix };
  const { frame, window } = await embed({ room: sim.room, botMxid: sim.botMxid, url: site.widgetUrl('discord'), experience });
  await frame.locator('[data-action="login:qr"]').click();
  const payload = await expectQr(frame, /discord/);

  const widget = await window();
  await widget.goto(widget.url());
  await expectQr(frame, payload);
  await sim.control('scan');
  await expect(frame.locator('[data-status]')).toHaveAttribute('data-status', 'connected');
  expect((await sim.truth()).commands.filter((command) => command.startsWith('login'))).toHaveLength(1);
  await sim.stop();
});

test('the iframe is sandboxed, fills its element and leaves nothing behind', async ({ page, embed, site }) => {
  const { frame } = await embed({ room: scriptedRoom(), url: site.widgetUrl('example') });
  await expect(frame.getByRole('status')).toHaveText('Ready');
  const iframe = page.getByTitle('Test bot');
  const sandbox = 'allow-scripts allow-same-origin allow-forms allow-popups allow-popups-to-escape-sandbox';
  await expect(iframe).toHaveAttribute('sandbox', sandbox);
  await expect(iframe).toHaveAttribute('referrerpolicy', 'no-referrer');
  expect(await iframe.boundingBox()).toEqual(await page.locator('main').boundingBox());

  await page.evaluate(() => ['unmount', 'unmount', 'retry', 'setTheme', 'setLanguage'].forEach((name) => window.view[name]('x')));
  await expect(page.locator('main > *')).toHaveCount(0);
  expect(await listeners(page)).toBe(0);
});

test('what cannot be mounted is rejected with its cause', async ({ page, embed, site }) => {
  const good = { room: scriptedRoom(), url: site.widgetUrl('example') };
  for (const [change, cause] of [
    [{ widgetOrigins: undefined }, 'is not in "widgetOrigins"'],
    [{ widgetOrigins: [`${site.widgets.url}/example`] }, 'must have no path'],
    [{ url: `${embed.origin}/example/`, widgetOrigins: [embed.origin] }, "the host's own"],
    [{ url: 'javascript:void 0' }, 'must start with https://'],
    [{ bot: { id: 'chat', mxid: '@bot:example.org', name: 'Chat' } }, 'has no widget'],
    [{ room: { ...good.room, history: undefined } }, 'room.history is missing'],
  ]) {
    await expect(embed({ ...good, ...change })).rejects.toThrow(cause);
    await expect(page.locator('main > *')).toHaveCount(0);
    expect(await listeners(page)).toBe(0);
  }
});

test('a widget that never starts ends in an alert whose button retries', async ({ page, embed, site }) => {
  await page.clock.install();
  site.widgets.files['/example/index.html'] = '<!doctype html><title>Down for maintenance</title>';
  const { frame } = await embed({ room: scriptedRoom(), url: site.widgetUrl('example') });
  // Calls return in order, so after this one the host has the members and waits for the widget alone.
  await page.evaluate(() => window.callRoom('members', []));
  await expect(async () => {
    await page.clock.fastForward(20_000);
    await expect(page.getByRole('alert')).toContainText('The widget did not start', { timeout: 1000 });
  }).toPass({ timeout: 30_000 });
  await page.evaluate(() => window.view.setLanguage('ru-RU'));

  delete site.widgets.files['/example/index.html'];
  await page.getByRole('button', { name: 'Повторить' }).click();
  await expect(frame.getByRole('status')).toHaveText('Ready');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a room whose members cannot be read is named, and a retry mends it', async ({ page, embed, site }) => {
  const room = scriptedRoom();
  const { members } = room;
  room.members = () => Promise.reject(new Error('offline'));
  const { frame } = await embed({ room, url: site.widgetUrl('example') });
  await expect(page.getByRole('alert')).toContainText('members of this chat could not be read');
  room.members = members;
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(frame.getByRole('status')).toHaveText('Ready');
});

for (const when of ['before', 'after']) {
  test(`a third member invited ${when} mounting takes the widget down`, async ({ page, embed, site }) => {
    const room = scriptedRoom();
    if (when === 'before') room.push(invitation);
    const { frame } = await embed({ room, url: site.widgetUrl('example') });
    if (when === 'after') {
      await expect(frame.getByRole('status')).toHaveText('Ready');
      room.push(invitation);
    }
    await expect(page.getByRole('alert')).toContainText('someone else is in this chat');
    await page.evaluate(() => window.view.retry());
    await expect(page.locator('iframe')).toHaveCount(0);
    expect(await listeners(page)).toBe(0);
  });
}

test('a room that calls back at once, even to unmount, breaks nothing', async ({ page, embed, site }) => {
  const { frame } = await embed({ room: scriptedRoom(), url: site.widgetUrl('example') });
  await expect(frame.getByRole('status')).toHaveText('Ready');
  await page.evaluate(() => {
    window.callRoom = (name, [type, content]) => {
      const echo = { type, content, event_id: '$echo', sender: '@ann:example.org' };
      window.listeners.forEach((listener) => listener(echo));
      if (window.leave) window.view.unmount();
      return echo.event_id;
    };
  });
  await frame.getByRole('button').click();
  await expect(frame.getByRole('log')).toHaveText('Hello!');
  await page.evaluate(() => (window.leave = true));
  await frame.getByRole('button').evaluate((button) => void setTimeout(() => button.click()));
  await expect(page.locator('iframe')).toHaveCount(0);
});

test('an event past the limits is cut down, and still counts', async ({ page, embed, site }) => {
  const room = scriptedRoom();
  const { frame } = await embed({ room, url: site.widgetUrl('example') });
  await expect(frame.getByRole('status')).toHaveText('Ready');
  room.say('long '.repeat(2 ** 20), { msgtype: 'm.text' });
  await expect.poll(() => frame.getByRole('log').evaluate((log) => log.textContent.length)).toBe(128 * 1024);

  await page.evaluate((event) => {
    event.content.padding = event;
    window.listeners.forEach((listener) => listener(event));
  }, invitation);
  await expect(page.getByRole('alert')).toContainText('someone else is in this chat');
});
