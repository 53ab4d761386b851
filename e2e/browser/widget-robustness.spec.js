// Floods, hostile text, bad messages and crashes.
import { LINKED, action, expect, expectSettled, pingingRoom, test } from './widget/fixtures.js';

async function open(stockHost, options) {
  const room = pingingRoom();
  const host = await stockHost({ room, ...options });
  await expectSettled(host.frame, 'disconnected');
  return { ...host, room, log: host.frame.getByRole('log') };
}

async function expectStillWorking({ frame, room }) {
  room.status = LINKED;
  await action(frame, 'refresh').click();
  await expectSettled(frame, 'connected');
}

test('the transcript is newest first, links only web addresses, and shows HTML as text', async ({ stockHost }) => {
  const { room, log } = await open(stockHost, { strip: false });
  room.say('See [the docs](https://docs.example/a_(b)).');
  const body = '<img src=x onerror=alert(1)> [x](javascript:x)';
  room.push({ content: { msgtype: 'm.notice', body, format: 'org.matrix.custom.html', formatted_body: body } });
  await expect(log.locator('.line').first()).toContainText(body);
  await expect(log.locator('img')).toHaveCount(0);
  await expect(log.getByRole('link')).toHaveAttribute('href', 'https://docs.example/a_(b)');
  await expect(log.getByRole('link')).toHaveAttribute('rel', 'noopener noreferrer');
});

test('1,000 notices are all acknowledged and leave the newest 200', async ({ page, stockHost }) => {
  const host = await open(stockHost);
  await page.evaluate(
    ({ roomId, botMxid }) =>
      Promise.all(
        Array.from({ length: 1000 }, (_, n) =>
          window.api.feedEvent({
            type: 'm.room.message',
            event_id: `$flood${n}`,
            room_id: roomId,
            sender: botMxid,
            origin_server_ts: Date.now(),
            content: { msgtype: 'm.notice', body: `Notice ${n}.` },
          }),
        ),
      ),
    { roomId: host.room.roomId, botMxid: host.room.botMxid },
  );
  await expect(host.log.locator('.line').first()).toContainText('Notice 999.');
  await expect(host.log.locator('.line').last()).toContainText('Notice 800.');
  await expectStillWorking(host);
});

test('an idle widget runs no timer, and a countdown runs one a second', async ({ page, bot, stockHost }) => {
  await page.clock.install();
  const host = await stockHost({ sim: await bot() });
  await expectSettled(host.frame, 'disconnected');
  await expect(host.frame.getByRole('log')).toContainText("You're not logged in");
  const widget = await host.window();
  await widget.evaluate(() => {
    for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
      const original = window[name];
      window[name] = (callback, delay) => original(() => ((window.fired += 1), callback()), delay);
    }
  });
  async function timersIn(ms) {
    await page.clock.runFor(1000);
    await widget.evaluate(() => (window.fired = 0));
    await page.clock.runFor(ms);
    return widget.evaluate(() => window.fired);
  }
  await action(host.frame, 'login:qr').click();
  await expect(host.frame.getByRole('timer')).toBeVisible();
  expect(await timersIn(10_000)).toBeGreaterThanOrEqual(9);
  await action(host.frame, 'cancel').click();
  await expectSettled(host.frame, 'disconnected');
  await page.clock.runFor(600_000);
  expect(await timersIn(3_600_000)).toBe(0);
});

test('bad messages are refused, and the widget still works', async ({ page, stockHost }) => {
  const host = await open(stockHost);
  const refused = await page.evaluate(async (origin) => {
    const cyclic = {};
    cyclic.self = cyclic;
    const deep = Array.from({ length: 500 }).reduce((inner) => ({ inner }), {});
    const target = document.querySelector('iframe').contentWindow;
    for (const junk of [null, 7, 'text', [], { widgetId: 'widget-1', api: 'toWidget', action: 5 }]) target.postMessage(junk, origin);
    const ask = (data, requestId) =>
      new Promise((resolve) => {
        addEventListener('message', ({ data: reply }) => reply.requestId === `bad${requestId}` && resolve(Boolean(reply.response.error)));
        target.postMessage({ api: 'toWidget', widgetId: 'widget-1', requestId: `bad${requestId}`, action: 'send_event', data }, origin);
      });
    return Promise.all([cyclic, deep, { body: 'x'.repeat(5 << 20) }].map(ask));
  }, new URL(host.src).origin);
  expect(refused).toEqual([true, true, true]);
  await expectStillWorking(host);
});

test('a body over 64 KiB is cut short and not parsed', async ({ stockHost }) => {
  const host = await open(stockHost);
  host.room.say(`${LINKED} ${'long '.repeat(14_000)}END`);
  await expect(host.log).toContainText('long long');
  await expect(host.log).not.toContainText('END');
  await expectSettled(host.frame, 'disconnected');
  await expectStillWorking(host);
});

test('a panic shows a message with a reload button', async ({ stockHost, guard }) => {
  guard.allow(/unreachable|already (mutably )?borrowed/i);
  const host = await open(stockHost);
  // Leptos unwraps the result of `createElement`, so this is a real panic inside the module.
  await (await host.window()).evaluate(() => {
    document.createElement = () => {
      throw new Error('no more elements');
    };
  });
  await action(host.frame, 'about').click();
  await expect(host.frame.getByRole('alert')).toContainText('The widget stopped working');
  await host.frame.getByRole('button', { name: 'Reload' }).click();
  await expectSettled(host.frame, 'disconnected');
});
