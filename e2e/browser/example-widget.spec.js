// widget-api's example in the stock matrix-widget-api host: the crate with nothing of ours around it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSpoiledRefused, sendFromAnotherFrame } from '../support/bad-messages.js';
import { DIST } from '../support/site.js';
import { serveStatic } from '../support/static-server.js';
import { expect, scriptedRoom, test } from '../support/test.js';

const push = (body) => ({
  api: 'toWidget',
  widgetId: 'widget-1',
  action: 'send_event',
  data: { type: 'm.room.message', event_id: `$${body}`, sender: '@bot:example.org', content: { msgtype: 'm.text', body } },
});

const examplePage = () => readFileSync(join(DIST, 'example/index.html'), 'utf8');

async function expectWorking(host) {
  await expect(host.frame.getByRole('status')).toHaveText('Ready');
  await host.frame.getByRole('button', { name: 'Say hello' }).click();
  await expect(host.frame.getByRole('log')).toHaveText('Hello!');
  expect(host.dialogs).toHaveLength(1);
}

/** Holds back a download until the returned function is called. */
async function hold(page, pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

for (const waitForIframeLoad of [true, false]) {
  const signal = waitForIframeLoad ? 'load' : 'content_loaded';
  test(`starts, and starts again after a reload, in a host that waits for ${signal}`, async ({ stockHost }) => {
    const host = await stockHost({ widget: 'example', room: scriptedRoom(), widgetId: '!a%3Ab_1', waitForIframeLoad });
    await expectWorking(host);
    host.dialogs.length = 0;
    await host.reloadFrame();
    await expectWorking(host);
  });

  test(`a module that runs before the page has loaded waits for that, under ${signal}`, async ({ page, site, stockHost }) => {
    site.widgets.files['/example/index.html'] = examplePage().replace('</body>', '<img src="slow.png" alt=""></body>');
    const host = await stockHost({ widget: 'example', room: scriptedRoom(), waitForIframeLoad });
    await expectWorking(host);
    host.dialogs.length = 0;
    const release = await hold(page, '**/slow.png');
    const widget = await host.window();
    await widget.goto(host.src, { waitUntil: 'commit' });
    await expect.poll(() => widget.evaluate(() => Boolean(document.querySelector('button')?.onclick))).toBe(true);
    release();
    await expectWorking(host);
  });
}

test('starts when its module comes after the host has stopped waiting', async ({ page, stockHost }) => {
  await page.clock.install();
  const release = await hold(page, '**/*.wasm');
  const host = await stockHost({ widget: 'example', room: scriptedRoom() });
  await expect(host.frame.getByRole('status')).toHaveText('Connecting…');
  await (await host.window()).waitForLoadState('load');
  await page.clock.runFor(12_000);
  release();
  await expectWorking(host);
});

test('the boot script alone completes the handshake when it has the list', async ({ page, site, stockHost }) => {
  const prefix = 'org.matrix.msc2762.';
  const list = ['timeline:{roomId}', 'send.event:m.room.message#m.text', 'receive.event:m.room.message#m.text'];
  site.widgets.files['/example/index.html'] = examplePage().replace(
    '<script src=',
    `<script data-capabilities="${list.map((name) => prefix + name).join(' ')}" src=`,
  );
  const release = await hold(page, '**/*.wasm');
  const host = await stockHost({ widget: 'example', room: scriptedRoom({ roomId: '!no$&server' }) });
  await expect.poll(() => host.dialogs[0]?.[0]).toBe(`${prefix}timeline:!no$&server`);
  release();
  await expectWorking(host);
});

test('bad messages are refused and the widget still works', async ({ page, stockHost }) => {
  const host = await stockHost({ widget: 'example', room: scriptedRoom() });
  await expect(host.frame.getByRole('status')).toHaveText('Ready');
  await expectSpoiledRefused(page, push('spoiled'));

  const elsewhere = await serveStatic({});
  await sendFromAnotherFrame(page, elsewhere, push('another origin'));
  await elsewhere.stop();
  await page.evaluate((message) => {
    const sibling = document.body.appendChild(document.createElement('iframe'));
    sibling.contentWindow.eval(`parent.frames[0].postMessage(${JSON.stringify(message)}, '*')`);
    for (const iframe of [...document.querySelectorAll('iframe')].slice(1)) setTimeout(() => iframe.remove());
  }, { ...push('another frame'), requestId: 'sibling' });
  await expect(page.locator('iframe')).toHaveCount(1);
  await expectWorking(host);
});

test('a parent at another origin than parentUrl names is neither heard nor told', async ({ page, site, stockHost }) => {
  await page.clock.install();
  const host = await stockHost({ widget: 'example', room: scriptedRoom(), params: { parentUrl: site.url() } });
  await expect(async () => {
    await page.clock.runFor(15_000);
    await expect(host.frame.getByRole('status')).toHaveText('The host does not answer', { timeout: 1000 });
  }).toPass({ timeout: 30_000 });
  expect(host.dialogs).toEqual([]);
});

test('outside a host it says what is missing', async ({ page, site }) => {
  await page.goto(site.widgetUrl('example'));
  await expect(page.getByRole('status')).toHaveText('missing URL parameter: widgetId');
});
