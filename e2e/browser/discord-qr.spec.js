// The QR step, against a bot that says exactly what each test needs.
import {
  LINKED, action, decodeQr, expect, expectQr, expectSettled, expectStatus, pingingRoom, problem, qrPayload, sayQr, test, withoutPings,
} from './widget/fixtures.js';

const logins = (room) => room.sent.filter((body) => body === '!discord login-qr').length;

/** Clicks for a code, has the bot send `payload`, and returns the event's id. */
async function requestQr(frame, room, payload) {
  const before = logins(room);
  await action(frame, 'login:qr').click();
  await expect.poll(() => logins(room)).toBe(before + 1);
  return sayQr(room, payload);
}

async function showQr(stockHost, payload = qrPayload('first'), options = {}) {
  const room = pingingRoom();
  const host = await stockHost({ room, ...options });
  await expectSettled(host.frame, 'disconnected');
  const qr = await requestQr(host.frame, room, payload);
  return { ...host, room, qr };
}

for (const forcedColors of ['none', 'active']) {
  test(`a 240-character code decodes at 360 px, dark, with forced colours ${forcedColors}`, async ({ page, stockHost }) => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.emulateMedia({ forcedColors, colorScheme: 'dark' });
    const payload = qrPayload('x7Kp-2Lm_9Qa'.repeat(20)).slice(0, 240);
    const { frame } = await showQr(stockHost, payload);
    await expect.poll(() => decodeQr(page)).toBe(payload);
    const [code, modules] = await Promise.all(
      ['[data-qr]', '[data-qr] path'].map((selector) => frame.locator(selector).evaluate((node) => node.getBoundingClientRect().width)),
    );
    const side = Number((await frame.locator('[data-qr]').getAttribute('viewBox')).split(' ')[2]);
    expect(((code - modules) / 2 / code) * side).toBeCloseTo(4, 1);
    await expect(frame.getByText('second screen')).toBeVisible();
  });
}

test('a payload that no QR code holds is refused in words', async ({ stockHost }) => {
  const { frame } = await showQr(stockHost, qrPayload('x'.repeat(3000)));
  await expect(frame.getByRole('alert')).toContainText('more data than a QR code can hold');
  await expect(frame.locator('[data-qr]')).toHaveCount(0);
  await action(frame, 'cancel').click();
  await expectStatus(frame, 'disconnected');
});

test('the countdown runs from the code, and a reload does not wind it back', async ({ page, stockHost }) => {
  await page.clock.install();
  const room = pingingRoom();
  room.say('!discord login-qr', { msgtype: 'm.text', sender: room.userId, origin_server_ts: Date.now() - 61_000 });
  room.say(qrPayload('old'), { msgtype: 'm.image', origin_server_ts: Date.now() - 60_000 });
  const { frame } = await stockHost({ room });
  await expect(frame.getByRole('timer')).toHaveText(/^Expires in about (0:[3-5]\d|1:00)$/);
  await page.clock.fastForward(30_000);
  await expect(frame.getByRole('timer')).toHaveText(/^Expires in about 0:([0-2]\d|30)$/);
});

for (const ending of ['Error logging in: <nil>', 'Error logging in: websocket: close sent', null]) {
  test(`a redacted code, then ${ending ?? 'silence'}, is expired or declined`, async ({ page, stockHost }) => {
    await page.clock.install();
    const { frame, room, qr } = await showQr(stockHost);
    await expect(frame.locator('[data-qr]')).toBeVisible();
    room.remove(qr);
    await expect(frame.locator('[data-qr]')).toHaveCount(0);
    await expect(frame.locator('body')).not.toContainText(/scanned/i);
    if (ending) room.say(ending);
    else await page.clock.fastForward(31_000);
    await expect(problem(frame, 'expired')).toHaveText('The code expired or was declined.');
    await requestQr(frame, room, qrPayload('second'));
    await expectQr(frame, qrPayload('second'));
  });
}

test("the old attempt's end leaves the new code alone", async ({ stockHost }) => {
  const { frame, room, qr } = await showQr(stockHost);
  await expect(frame.locator('[data-qr]')).toBeVisible();
  await action(frame, 'cancel').click();
  await requestQr(frame, room, qrPayload('second'));
  await expectQr(frame, qrPayload('second'));
  room.remove(qr);
  room.say('Error logging in: websocket: close sent');
  await expect(frame.getByRole('log')).toContainText('close sent');
  await expectQr(frame, qrPayload('second'));
  await expect(frame.getByRole('alert')).toHaveCount(0);
});

test('a cancelled code goes at once and stays gone, through edits, a late error and a reload', async ({ page, stockHost }) => {
  await page.clock.install();
  const { frame, room, qr, reload } = await showQr(stockHost);
  await expect(frame.locator('[data-qr]')).toBeVisible();
  await action(frame, 'cancel').click();
  await expect(frame.locator('[data-qr]')).toHaveCount(0);
  for (const name of ['second', 'third']) room.edit(qr, qrPayload(name), { msgtype: 'm.image' });
  room.say('edits done');
  await expect(frame.getByRole('log')).toContainText('edits done');
  await expect(frame.locator('[data-qr]')).toHaveCount(0);

  await reload();
  await expectSettled(frame, 'disconnected');
  await page.clock.fastForward(120_000);
  room.remove(qr);
  room.say('Error logging in: <nil>');
  await expect(frame.getByRole('log')).toContainText('<nil>');
  await expect(frame.locator('[data-qr], [role="alert"]')).toHaveCount(0);
});

test('a code that arrives after its redaction and the success is never shown', async ({ stockHost }) => {
  const room = pingingRoom();
  const { frame } = await stockHost({ room });
  await expectSettled(frame, 'disconnected');
  await action(frame, 'login:qr').click();
  await expect.poll(() => logins(room)).toBe(1);
  const origin_server_ts = Date.now();
  room.status = LINKED;
  room.remove('$late');
  room.say('Successfully logged in as @mira');
  room.say(qrPayload('late'), { msgtype: 'm.image', event_id: '$late', origin_server_ts });
  room.say('that is all');
  await expect(frame.getByRole('log')).toContainText('that is all');
  await expectSettled(frame, 'connected');
  await expect(frame.locator('[data-qr]')).toHaveCount(0);
});

for (const waitForIframeLoad of [true, false]) {
  test(`when only the frame reloads, the same code returns with no second login (waitForIframeLoad ${waitForIframeLoad})`, async ({ stockHost }) => {
    const { frame, room, reloadFrame } = await showQr(stockHost, qrPayload('first'), { waitForIframeLoad });
    await expectQr(frame, qrPayload('first'));
    await reloadFrame();
    await expectQr(frame, qrPayload('first'));
    expect(withoutPings(room.sent)).toEqual(['!discord login-qr']);
  });
}

test('theme and language may change in mid-login', async ({ stockHost }) => {
  const { frame, room, setTheme, setLanguage } = await showQr(stockHost);
  const expectPage = (colour) => expect(frame.locator('html')).toHaveCSS('background-color', colour);
  const [dark, light] = ['rgb(24, 26, 32)', 'rgb(245, 245, 247)'];
  await expect(frame.getByRole('log')).toContainText('QR code');
  await setTheme('light-high-contrast');
  await expectPage(light);
  await setTheme('dark');
  await expectPage(dark);
  await setTheme('custom-Nord');
  await setLanguage('ru-RU');
  await expect(frame.getByRole('heading', { name: 'Войти по QR-коду' })).toBeVisible();
  await expect(frame.getByRole('log')).toContainText('QR-код');
  await expect(frame.locator('html')).toHaveAttribute('lang', 'ru');
  await expectPage(dark);
  await expectQr(frame, qrPayload('first'));
  expect(withoutPings(room.sent)).toEqual(['!discord login-qr']);
});

test('a double click starts one login', async ({ bot, stockHost }) => {
  const { frame, sent } = await stockHost({ sim: await bot() });
  await expectSettled(frame, 'disconnected');
  await action(frame, 'login:qr').dblclick();
  await expect(frame.locator('[data-qr]')).toBeVisible();
  expect(withoutPings(sent)).toEqual(['!discord login-qr']);
});
