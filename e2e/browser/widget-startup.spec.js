// Starting up: slow modules, odd addresses, and every way that hosts behave.
import { serveStatic } from '../support/static-server.js';
import { widgetUrl } from '../support/stock-host.js';
import { LINKED, action, expect, expectSettled, expectStatus, pingingRoom, scriptedRoom, test } from './widget/fixtures.js';

const capabilities = (roomId) =>
  [
    `timeline:${roomId}`,
    'send.event:m.room.message#m.text',
    'receive.event:m.room.message#m.text',
    'receive.event:m.room.message#m.notice',
    'receive.event:m.room.message#m.image',
    'receive.event:m.room.redaction',
    'receive.state_event:m.room.member',
  ].map((name) => `org.matrix.msc2762.${name}`);

function gate() {
  let resolve;
  const promise = new Promise((open) => (resolve = open));
  return { promise, resolve };
}

/** Holds the module back until the returned function is called. */
async function holdModule(page) {
  const { promise, resolve } = gate();
  await page.route('**/*.wasm', (route) => promise.then(() => route.continue()));
  return resolve;
}

for (const waitForIframeLoad of [true, false]) {
  const when = waitForIframeLoad ? 'the frame to load' : 'content_loaded';
  for (const seconds of [2, 12]) {
    test(`a module ${seconds} s late starts in a host that waits for ${when}`, async ({ page, stockHost }) => {
      await page.clock.install();
      const release = await holdModule(page);
      const room = pingingRoom();
      const { frame, dialogs } = await stockHost({ room, waitForIframeLoad, params: { theme: 'light', clientLanguage: 'ru' } });
      await expect(frame.getByText('Загрузка…')).toBeVisible();
      await expect(frame.locator('html')).toHaveCSS('background-color', 'rgb(245, 245, 247)');
      await page.clock.fastForward(seconds * 1000);
      release();
      await expectSettled(frame, 'disconnected');
      expect(dialogs).toEqual([capabilities(room.roomId)]);
    });
  }
}

test('nothing moves when the module takes over from the shell', async ({ page, stockHost }) => {
  const release = await holdModule(page);
  const { frame } = await stockHost({ room: scriptedRoom() });
  const boxes = async () => {
    const [pill, cards] = await Promise.all(['.pill', '.cards'].map((part) => frame.locator(part).boundingBox()));
    return [pill.x, pill.y, pill.height, cards];
  };
  const shell = await boxes();
  release();
  await expect(frame.getByRole('log')).toContainText('ping');
  expect(await boxes()).toEqual(shell);
});

test('a module that never arrives ends in an error with a retry', async ({ page, stockHost }) => {
  await page.clock.install();
  let isDown = true;
  await page.route('**/*.wasm', (route) => isDown || route.continue());
  const host = await stockHost({ room: pingingRoom() });
  await expect(host.frame.getByText('Loading…')).toBeVisible();
  await (await host.window()).waitForLoadState('domcontentloaded');
  await page.clock.fastForward(21_000);
  await expect(host.frame.getByRole('alert')).toContainText('The widget did not load');
  isDown = false;
  await host.frame.getByRole('button', { name: 'Try again' }).click();
  await expectSettled(host.frame, 'disconnected');
});

test('a minute over the permission dialog brings no error and no second dialog', async ({ page, stockHost }) => {
  await page.clock.install();
  const { promise, resolve } = gate();
  const { frame, dialogs } = await stockHost({ room: pingingRoom(), approve: (requested) => promise.then(() => requested) });
  await expect(frame.getByText("Allow the widget's permissions")).toBeVisible();
  await page.clock.fastForward(60_000);
  await expectStatus(frame, 'checking');
  await expect(frame.getByRole('alert')).toHaveCount(0);
  resolve();
  await expectSettled(frame, 'disconnected');
  expect(dialogs).toHaveLength(1);
});

for (const [refused, words, status] of [
  ['send.event:m.room.message#m.text', 'send messages', 'unreachable'],
  ['receive.event:m.room.message#m.image', 'see images', 'disconnected'],
]) {
  test(`a refused permission to ${words} is named`, async ({ stockHost }) => {
    const approve = (requested) => requested.filter((name) => !name.endsWith(refused));
    const { frame, dialogs } = await stockHost({ room: pingingRoom(), approve });
    await expect(frame.getByRole('listitem')).toHaveText([new RegExp(`${words}.*${refused}`)]);
    await expectStatus(frame, status);
    expect(dialogs).toHaveLength(1);
  });
}

test('unusual ids all work', async ({ stockHost }) => {
  const room = pingingRoom(LINKED, { roomId: '!31hneApxJ_1o-63DmFrpeqnkFfWppnzWso1JvH3ogLM', userId: '@+1555ann:example.org' });
  const { frame, dialogs } = await stockHost({ room, widgetId: '!a%3Ab_1' });
  await expectSettled(frame, 'connected');
  await expect(frame.getByRole('log')).toContainText('You: !discord ping');
  expect(dialogs).toEqual([capabilities(room.roomId)]);
});

test('opened by itself, a widget names all that is missing', async ({ page, site }) => {
  await page.goto(site.widgetUrl('discord'));
  await expect(page.getByRole('alert')).toContainText('Open this widget from a Matrix client');
  const names = ['widgetId', 'parentUrl', 'roomId', 'userId', 'botMxid', 'commandPrefix'];
  await expect(page.getByRole('listitem')).toHaveText(names.map((name) => `${name} is missing`));
});

test('a whole address outside a frame says where it belongs', async ({ page, stockHost }) => {
  const { src } = await stockHost({ room: pingingRoom() });
  await page.goto(src);
  await expect(page.getByRole('alert')).toContainText('Open this widget from a Matrix client');
  await expect(page.getByRole('listitem')).toHaveCount(0);
});

for (const [widget, params, fault] of [
  ['discord', { parentUrl: undefined }, 'parentUrl is missing'],
  ['discord', { parentUrl: 'app.example' }, 'parentUrl is malformed'],
  ['discord', { botMxid: 'discordbot' }, 'botMxid is malformed'],
  ['telegram', { userId: '$matrix_user_id' }, 'userId is missing'],
  ['telegram', { provisioningUrl: 'http://bridge.example' }, 'provisioningUrl is malformed'],
  ['bridge', { dialect: 'xmpp' }, 'dialect is malformed'],
]) {
  test(`${widget} says that ${fault}`, async ({ stockHost }) => {
    const { frame, sent } = await stockHost({ widget, room: scriptedRoom(), params });
    await expect(frame.getByRole('listitem')).toHaveText([fault]);
    expect(sent).toEqual([]);
  });
}

test("Element Desktop's address is accepted, and a parent of another origin is not heard", async ({ page, stockHost }) => {
  await page.clock.install();
  const { frame, dialogs } = await stockHost({ room: pingingRoom(), params: { parentUrl: 'vector://vector/webapp/' } });
  await expectStatus(frame, 'checking');
  await page.clock.fastForward(16_000);
  await expect(frame.getByRole('alert')).toContainText('did not answer the widget');
  await expect(frame.getByRole('button', { name: 'Reload' })).toBeVisible();
  await expectStatus(frame, 'unreachable');
  expect(dialogs).toEqual([]);
});

test.describe('with a Russian browser', () => {
  test.use({ locale: 'ru-RU' });
  for (const [clientLanguage, words] of [[undefined, 'Не подключено'], ['de', 'Not linked']]) {
    test(`language ${clientLanguage ?? 'unset'} reads "${words}"`, async ({ stockHost }) => {
      const { frame } = await stockHost({ room: pingingRoom(), params: { clientLanguage } });
      await expect(frame.getByRole('status')).toHaveText(words);
    });
  }
});

/** Runs in the page: a host that behaves as matrix-rust-sdk's does. */
function rustSdkHost({ src, history, reply }) {
  const iframe = document.body.appendChild(Object.assign(document.createElement('iframe'), { src }));
  const post = (message) => iframe.contentWindow.postMessage(message, new URL(src).origin);
  let count = 0;
  const push = (action, data) => post({ api: 'toWidget', widgetId: 'w', requestId: `host-${++count}`, action, data });
  window.sent = [];
  addEventListener('message', ({ data: message }) => {
    const respond = (response) => post({ ...message, response });
    const { action, data, response } = message;
    if (response) {
      const known = response.capabilities?.filter((name) => !name.includes('timeline'));
      if (known) push('notify_capabilities', { requested: known, approved: known });
    } else if (action === 'content_loaded') {
      respond({});
      push('capabilities', {});
    } else if (action === 'supported_api_versions') {
      const proposals = ['msc2762', 'msc2762_update_state', 'msc2871'].map((name) => `org.matrix.${name}`);
      respond({ supported_versions: ['0.0.1', '0.0.2', ...proposals] });
    } else if (action === 'org.matrix.msc2876.read_events') {
      respond({ events: history.filter(({ type }) => type === data.type) });
    } else if (action === 'send_event') {
      window.sent.push(data.content.body);
      respond({ room_id: reply.room_id, event_id: `$sent${++count}` });
      push('send_event', { ...reply, event_id: `$reply${count}`, origin_server_ts: Date.now() });
    } else {
      respond({ error: { message: 'unsupported' } });
    }
  });
}

test("under matrix-rust-sdk's grants and reads, with parameters in the fragment, each message shows once", async ({ page, site }) => {
  const server = await serveStatic({ files: { '/index.html': '<!doctype html><link rel="icon" href="data:,"><body>' } });
  const room = scriptedRoom();
  room.say('An old notice');
  room.say(LINKED);
  const { roomId, userId, botMxid, events } = room;
  const params = { widgetId: 'w', parentUrl: server.url, roomId, userId, botMxid, commandPrefix: '!discord' };
  await page.goto(`${server.url}/index.html`);
  const src = widgetUrl(site.widgetUrl('discord'), params).replace('?', '#/?');
  await page.evaluate(rustSdkHost, { src, history: [events[0]], reply: events[1] });

  const frame = page.frameLocator('iframe');
  await expectSettled(frame, 'connected');
  await expect(frame.getByText('An old notice')).toHaveCount(1);
  await expect(frame.getByRole('alert')).toHaveCount(0);
  await expect(action(frame, 'logout')).toHaveCount(1);
  expect(await page.evaluate(() => window.sent)).toEqual(['!discord ping']);
  await server.stop();
});
