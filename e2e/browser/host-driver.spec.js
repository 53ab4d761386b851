// A widget written on the stock matrix-widget-api package, in our host.
import { readFileSync } from 'node:fs';
import { expectSpoiledRefused, sendFromAnotherFrame } from '../support/bad-messages.js';
import { test as base } from '../support/embed-host.js';
import { serveStatic } from '../support/static-server.js';
import { expect, scriptedRoom } from '../support/test.js';

const ROOM = '!room:example.org';
const msc2762 = (names) => names.map((name) => `org.matrix.msc2762.${name}`);
const SEVEN = msc2762([
  `timeline:${ROOM}`,
  'send.event:m.room.message#m.text',
  'receive.event:m.room.message#m.text',
  'receive.event:m.room.message#m.notice',
  'receive.event:m.room.message#m.image',
  'receive.event:m.room.redaction',
  'receive.state_event:m.room.member',
]);
const TOKEN = { access_token: 'openid-token', token_type: 'Bearer', matrix_server_name: 'example.org', expires_in: 60 };

/** The widget's script. It leaves `api`, what it `heard`, and `attempt` in its window. */
function stockWidget(capabilities) {
  const params = new URLSearchParams(location.search);
  const api = new (window.mxwidgets().WidgetApi)(params.get('widgetId'), new URL(params.get('parentUrl')).origin);
  const heard = { send_event: [], update_state: [], theme_change: [], language_change: [] };
  for (const action of Object.keys(heard)) {
    api.on(`action:${action}`, (event) => {
      event.preventDefault();
      heard[action].push(event.detail.data);
      api.transport.reply(event.detail, {});
    });
  }
  const attempt = (promise) => promise.then(() => 'done', () => 'refused');
  const ready = new Promise((resolve) => api.once('ready', resolve));
  Object.assign(window, { api, heard, attempt, ready });
  api.requestCapabilities(capabilities);
  api.start();
}

const test = base.extend({
  /** Mounts the stock widget and gives its frame, once it is ready. */
  stock: async ({ embed, site }, use) => {
    await use(async ({ capabilities = SEVEN, ...options }) => {
      Object.assign(site.widgets.files, {
        '/stock/index.html': '<!doctype html><script src="api.js"></script><script src="widget.js"></script>',
        '/stock/api.js': readFileSync(new URL('../node_modules/matrix-widget-api/dist/api.min.js', import.meta.url)),
        '/stock/widget.js': `(${stockWidget})(${JSON.stringify(capabilities)})`,
      });
      const widget = await (await embed({ url: site.widgetUrl('stock'), ...options })).window();
      await widget.waitForFunction(() => window.ready);
      return widget;
    });
  },
});

const heard = (widget, action) => widget.evaluate((action) => window.heard[action], action);
const say = (widget, body) =>
  widget.evaluate((body) => window.api.sendRoomEvent('m.room.message', { msgtype: 'm.text', body }), body);
const sendRequest = (body) => ({
  api: 'fromWidget',
  widgetId: 'bot-bot',
  action: 'send_event',
  data: { type: 'm.room.message', content: { msgtype: 'm.text', body } },
});

test('a stock widget sends, receives, reads and follows the client @firefox', async ({ page, stock }) => {
  const room = scriptedRoom({ answer: (body, room) => room.say(`You said ${body}`) });
  room.say('Earlier');
  const widget = await stock({ room, theme: 'light', language: 'en' });

  expect(await say(widget, 'ping')).toEqual({ room_id: ROOM, event_id: room.events[1].event_id });
  const bodies = (events) => events.map((event) => event.content.body);
  await expect.poll(async () => bodies(await heard(widget, 'send_event'))).toEqual(['ping', 'You said ping']);
  const notices = await widget.evaluate(() => window.api.readRoomEvents('m.room.message', 10, 'm.notice'));
  expect(bodies(notices)).toEqual(['You said ping', 'Earlier']);
  const members = await widget.evaluate(() => window.api.readStateEvents('m.room.member'));
  expect(members.map((event) => event.state_key)).toEqual([room.userId, room.botMxid]);

  await page.evaluate(() => [window.view.setTheme('dark'), window.view.setLanguage('ru')]);
  await expect.poll(() => heard(widget, 'language_change')).toEqual([{ lang: 'en' }, { lang: 'ru' }]);
  expect(await heard(widget, 'theme_change')).toEqual([{ name: 'light' }, { name: 'dark' }]);
});

test('a stock widget shakes hands again after its frame reloads', async ({ page, stock }) => {
  const room = scriptedRoom();
  const widget = await stock({ room, watch: true });
  await widget.goto(widget.url());
  await widget.evaluate(() => window.ready);
  await say(widget, 'again');
  expect(room.sent).toEqual(['again']);
  expect(await page.evaluate(() => window.statuses)).toEqual(['loading', 'ready', 'loading', 'ready']);
});

test('a widget that asks for too much gets nothing beyond the policy', async ({ stock }) => {
  const room = scriptedRoom();
  const media = { msgtype: 'm.image', body: 'qr', url: 'mxc://private/a', file: { key: { k: 'private' } } };
  const picture = { content: { ...media, 'm.new_content': media }, unsigned: { prev_content: media } };
  const botsMessage = room.push(picture);
  const tooMuch = [
    ...msc2762(['timeline:*', 'send.event:m.room.message', 'send.state_event:m.room.topic', 'receive.event:m.room.encrypted']),
    'org.matrix.msc3819.send.to_device:m.room_key',
    'org.matrix.msc4039.download_file',
    'org.matrix.msc2931.navigate',
    'm.sticker',
  ];
  const widget = await stock({ room, capabilities: [...SEVEN, ...tooMuch] });
  const held = (names) => widget.evaluate((names) => names.filter((name) => window.api.hasCapability(name)), names);
  expect(await held([...SEVEN, ...tooMuch])).toEqual(SEVEN);

  const outcomes = await widget.evaluate(async (redacts) => {
    const { api, attempt } = window;
    const text = { msgtype: 'm.text', body: 'x' };
    api.requestCapabilities(['org.matrix.msc2762.timeline:*', 'org.matrix.msc2762.send.event:m.room.redaction']);
    await api.updateRequestedCapabilities();
    return Promise.all(
      [
        api.sendRoomEvent('m.room.message', text, '!other:example.org'),
        api.sendRoomEvent('m.room.message', { ...text, msgtype: 'm.notice' }),
        api.sendRoomEvent('m.room.redaction', { redacts }),
        api.sendStateEvent('m.room.topic', '', { topic: 'x' }),
        api.readRoomEvents('m.room.message', 10, 'm.text', ['!other:example.org']),
        api.readStateEvents('m.room.power_levels'),
        api.sendToDevice('m.room_key', false, {}),
        api.navigateTo('https://matrix.to/#/@eve:example.org'),
        api.transport.send('org.matrix.msc4039.download_file', { content_uri: 'mxc://private/a' }),
      ].map(attempt),
    );
  }, botsMessage);
  expect(outcomes).toEqual(Array(9).fill('refused'));
  expect(await held(tooMuch)).toEqual([]);
  expect(room.events).toHaveLength(1);

  room.push(picture);
  await expect.poll(() => heard(widget, 'send_event')).toHaveLength(1);
  const seen = [...(await heard(widget, 'send_event')), ...(await widget.evaluate(() => window.api.readRoomEvents('m.room.message')))];
  expect(seen.map((event) => event.content.body)).toEqual(['qr', 'qr', 'qr']);
  expect(JSON.stringify(seen)).not.toContain('private');
});

test('smuggled keys are dropped and a flood is cut off', async ({ stock }) => {
  const room = scriptedRoom();
  const widget = await stock({ room });
  const { outcomes, seconds } = await widget.evaluate(async () => {
    const content = { msgtype: 'm.text', body: 'x', 'm.relates_to': { rel_type: 'm.replace' }, formatted_body: '<b>' };
    const start = performance.now();
    const sends = Array.from({ length: 200 }, () => window.attempt(window.api.sendRoomEvent('m.room.message', content)));
    return { outcomes: await Promise.all(sends), seconds: (performance.now() - start) / 1000 };
  });
  const sent = outcomes.filter((outcome) => outcome === 'done').length;
  expect(sent).toBeGreaterThanOrEqual(10);
  expect(sent).toBeLessThanOrEqual(11 + seconds);
  expect(room.events.map((event) => event.content)).toEqual(Array(sent).fill({ msgtype: 'm.text', body: 'x' }));
});

test("a widget redacts the user's own message after asking late", async ({ stock }) => {
  const room = scriptedRoom();
  const widget = await stock({ room });
  const { event_id: redacts } = await say(widget, 'hunter2');
  await widget.evaluate(async (redacts) => {
    window.api.requestCapabilityToSendEvent('m.room.redaction');
    await window.api.updateRequestedCapabilities();
    await window.api.sendRoomEvent('m.room.redaction', { redacts });
  }, redacts);
  expect(room.events.map((event) => event.content)).toEqual([{}, { redacts }]);
});

test('OpenID takes both the catalog entry and the user', async ({ page, stock }) => {
  let issued = 0;
  const room = Object.assign(scriptedRoom(), { openId: async () => (issued++, TOKEN) });
  const token = async (options) =>
    (await stock({ room, ...options })).evaluate(() =>
      window.api.requestOpenIDConnectToken().then((credentials) => credentials.access_token, () => 'blocked'),
    );
  const allowed = { openId: true };
  expect(await token({ consent: true })).toBe('blocked');
  expect(await token({ experience: allowed, consent: false })).toBe('blocked');
  expect(issued).toBe(0);
  expect(await token({ experience: allowed, consent: true })).toBe('openid-token');

  const questions = [];
  page.on('dialog', (dialog) => (questions.push(dialog.message()), dialog.dismiss()));
  expect(await token({ experience: allowed })).toBe('blocked');
  expect(questions).toEqual([expect.stringContaining('Test bot: Let this widget confirm your Matrix ID')]);
});

test('bad messages are refused and the host still works', async ({ page, site, stock }) => {
  const room = scriptedRoom();
  const widget = await stock({ room });
  await expectSpoiledRefused(widget, sendRequest('spoiled'));
  const elsewhere = await serveStatic({});
  await sendFromAnotherFrame(page, site.widgets, sendRequest('another frame'));
  await sendFromAnotherFrame(page, elsewhere, sendRequest('another origin'));
  await elsewhere.stop();
  await say(widget, 'good');
  expect(room.sent).toEqual(['good']);
});

test('a frame that has gone to another origin is neither heard nor told', async ({ stock }) => {
  const room = scriptedRoom();
  const widget = await stock({ room });
  const url = widget.url();
  const listen = '<!doctype html><script>got = []; onmessage = (event) => got.push(event.data)</script>';
  const elsewhere = await serveStatic({ files: { '/index.html': listen } });
  await widget.goto(elsewhere.url);
  room.say('private');
  // It plays the whole handshake blind, as a page at the right origin could.
  const got = await widget.evaluate(async ([request, capabilities]) => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 250));
    await pause();
    for (let id = 0; id < 20; id++) {
      const answer = { api: 'toWidget', action: 'capabilities', requestId: `${id}`, response: { capabilities } };
      parent.postMessage({ ...request, ...answer }, '*');
    }
    parent.postMessage({ ...request, requestId: '1' }, '*');
    await pause();
    return window.got;
  }, [sendRequest('from elsewhere'), SEVEN]);
  await elsewhere.stop();
  expect(got).toEqual([]);

  await widget.goto(url);
  await widget.evaluate(() => window.ready);
  await say(widget, 'back');
  expect(room.sent).toEqual(['back']);
});
