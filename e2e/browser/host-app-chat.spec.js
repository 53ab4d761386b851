// The plain chat.
import { BOT, USER, action, callsOf, expect, html, message, test } from './host-app/fixtures.js';

const rows = (page) => page.getByRole('log').locator('[data-event]');
const push = (page, event) => page.evaluate((event) => window.matrix.push(event), event);
const LINKS = 'https://youtu.be/aB3_-x9Zq0w?t=1m30s https://media.example/a.png https://media.example/v.webm';

test('history, edits and redactions show, with earlier messages on request', async ({ page, site, withServer }) => {
  const events = Array.from({ length: 60 }, (_, n) => message(BOT, `line ${n}.`));
  await withServer({ scene: { events, dmState: { unreadable: 3 } } });
  await page.goto(site.url('/bots/talk'));
  await expect(rows(page)).toHaveCount(50);
  await expect(rows(page).last()).toBeInViewport();
  await expect(page.getByText('no keys for: 3')).toBeAttached();

  const relation = { rel_type: 'm.replace', event_id: events[59].event_id };
  const edit = { body: '* new', 'm.new_content': { msgtype: 'm.text', body: 'new' }, 'm.relates_to': relation };
  await push(page, message(BOT, edit));
  await push(page, message(BOT, {}, { type: 'm.room.redaction', redacts: events[58].event_id }));
  await expect(rows(page).last()).toContainText(/new.*edited/);
  await expect(rows(page).nth(48)).toContainText('Message removed');

  await action(page, 'chat:earlier').click();
  await expect(rows(page)).toHaveCount(60);
  await expect(rows(page).first()).toContainText('line 0.');
  await expect(action(page, 'chat:earlier')).toHaveCount(0);
});

test('a message goes as typed, and one that fails comes back into the field', async ({ page, site, withServer }) => {
  await withServer({ scene: { failing: { send: 'unreachable', history: 'unreachable' } } });
  await page.goto(site.url('/bots/talk'));
  await expect(page.getByRole('alert')).toContainText('Earlier messages did not load');
  await page.evaluate(() => delete window.matrix.failing.history);
  await action(page, 'chat:earlier').click();
  await expect(page.getByText('No messages yet.')).toBeVisible();

  const field = page.getByLabel('Message');
  await field.fill('<b>one</b>');
  await field.press('Shift+Enter');
  await field.pressSequentially('two');
  await field.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Not sent. The server does not answer.');
  await expect(field).toHaveValue('<b>one</b>\ntwo');

  await page.evaluate(() => delete window.matrix.failing.send);
  await action(page, 'chat:send').click();
  await expect(rows(page)).toContainText('<b>one</b>');
  await expect(field).toHaveValue('');
  await field.fill('я'.repeat(30_000));
  await field.press('Enter');
  await expect(page.getByRole('alert')).toContainText('too long');
  expect(await callsOf(page, 'send')).toHaveLength(2);
});

test('formatting survives, and nothing active or remote does', async ({ page, site, withServer }) => {
  const events = [
    '<b onclick="window.ran=1" id="x">bold</b><script>window.ran=1</script><!-- note -->',
    '<img src="https://media.example/x.png" onerror="window.ran=1" alt="cat"><iframe src="https://media.example"></iframe>',
    '<a href="jav&#x09;ascript:window.ran=1">bad</a> <a href="https://a.example/?q=&quot;">good</a>',
    '<ol start="4"><li>four<br>more</li></ol><span data-mx-spoiler>the end</span>',
    '<form><input name="firstChild"><input name="nextSibling"></form>',
    `${'<i>'.repeat(5000)}deep`,
  ].map((source) => message(BOT, html(source)));
  // So that nothing but the sanitiser stands in the way.
  delete site.host.headers['Content-Security-Policy'];
  await withServer({ scene: { events } });
  await page.goto(site.url('/bots/talk'));
  await expect(rows(page)).toHaveCount(6);

  const markup = async (n) => (await rows(page).nth(n).locator('.rich').innerHTML()).replaceAll('<!---->', '');
  expect(await markup(0)).toBe('<b>bold</b>');
  expect(await markup(1)).toBe('cat');
  await expect(rows(page).nth(2).getByRole('link')).toHaveAttribute('href', 'https://a.example/?q="');
  await expect(rows(page).nth(2).getByRole('link')).toHaveAttribute('rel', 'noopener noreferrer');
  await expect(rows(page).nth(3).locator('ol[start="4"] li')).toHaveText('fourmore');
  await expect(rows(page).nth(3)).not.toContainText('the end');
  await action(page, 'spoiler').click();
  await expect(rows(page).nth(3)).toContainText('the end');
  await expect(rows(page).nth(4)).toContainText('plain');
  await expect(rows(page).nth(5)).toContainText('deep');
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test("the bot's pictures come through the session, and a QR's payload stays out of the page", async ({ page, site, withServer }) => {
  const qr = { msgtype: 'm.image', body: 'tg://login?token=PAYLOAD', file: { url: 'mxc://example.org/qr', key: { k: 'KEY' } } };
  await withServer({ scene: { events: [message(BOT, qr)], failing: { media: 'unreachable' } } });
  await page.goto(site.url('/bots/talk'));
  await expect(rows(page)).toContainText('The picture did not load.');
  await page.evaluate(() => (window.matrix.failing = {}));
  await action(page, 'media:retry').click();
  await expect(rows(page).getByRole('img')).toHaveJSProperty('naturalWidth', 120);
  expect(await page.content()).not.toMatch(/PAYLOAD|KEY|mxc:/);
});

test('secrets that a widget sent are masked in history, echoes too, and can be deleted', async ({ page, site, withServer }) => {
  const events = [
    message(USER, '!x login phone'),
    message(USER, '!x hunter2'),
    message(BOT, { ...html('Wrong: <code>hunter2</code>'), body: 'Wrong: `hunter2`' }),
  ];
  await withServer({ scene: { events } });
  await page.goto(site.url('/bots/plain'));
  await action(page, 'view:chat').click();
  await expect(rows(page)).toContainText(['!x login phone', '!x ••••••', 'Wrong: `••••••`']);
  await action(page, 'chat:remove').click();
  await expect(rows(page)).toContainText(['!x login phone', 'Message removed', 'Wrong: `••••••`']);
  expect(await callsOf(page, 'redact')).toEqual([[events[1].event_id]]);
  expect(await page.content()).not.toContain('hunter2');
});

test('by default links are only links, and no request leaves', async ({ page, site, guard, withServer }) => {
  await withServer({ scene: { events: [message(BOT, LINKS)] } });
  await page.goto(site.url('/bots/talk'));
  await expect(rows(page).getByRole('link')).toHaveCount(3);
  await expect(rows(page).locator('img, video, iframe, button')).toHaveCount(0);
  expect(guard.requests.filter((url) => !url.startsWith(site.host.url))).toEqual([]);
});

test('media shows by the setting, and YouTube loads only on a click', async ({ page, site, guard, withServer }) => {
  const remote = /media\.example|youtube-nocookie\.com/;
  guard.allow(new RegExp(`third-party request.*(${remote.source})`));
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>';
  await page.context().route(remote, (route) => route.fulfill({ contentType: 'image/svg+xml', body: svg }));
  const events = [message(BOT, LINKS), message('@far:elsewhere.example', 'https://media.example/far.png')];
  await withServer({ scene: { events }, config: { defaults: { media: 'homeserver' } } });
  await page.goto(site.url('/bots/talk'));
  const [near, far] = [rows(page).first(), rows(page).last()];
  await expect(near.getByRole('img')).toHaveJSProperty('naturalWidth', 40);
  await expect(near.locator('video')).toHaveAttribute('src', 'https://media.example/v.webm');
  await expect(near).toContainText('The video did not load.');
  await expect(far).toContainText('@far:elsewhere.example');
  expect(guard.requests.filter((url) => /youtu|far\.png/.test(url))).toEqual([]);

  await action(page, 'media:play').click();
  const player = 'https://www.youtube-nocookie.com/embed/aB3_-x9Zq0w?autoplay=1&start=90';
  await expect(near.locator('iframe')).toHaveAttribute('src', player);

  await action(page, 'settings').click();
  await page.getByLabel('Always').check();
  await page.goBack();
  await expect(far.getByRole('img')).toHaveJSProperty('naturalWidth', 40);
});
