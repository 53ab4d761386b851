// The demo: our host, our widgets and the simulator, with nothing faked in between.
import { action, expect, expectQr, expectStatus, notice, test, widgetOf } from './host-app/fixtures.js';

async function startDiscordLogin(page, site) {
  await page.goto(site.url('/bots/discord'));
  await expectStatus(page, 'disconnected');
  await action(widgetOf(page), 'login:qr').click();
  return expectQr(widgetOf(page), /discord/);
}

test('from the list to a linked Discord account, without the Matrix module @firefox', async ({ page, site, guard }) => {
  await page.goto(site.url('/'));
  await expect(notice(page, 'demo')).toContainText('This is a demo');
  await expect(page.locator('a[data-bot]')).toHaveCount(7);
  await page.locator('a[data-bot="discord"]').click();
  await expect(page.getByRole('heading', { name: 'Discord', level: 1 })).toBeFocused();
  await expect(page).toHaveTitle('Discord · Vojo');

  await action(widgetOf(page), 'login:qr').click();
  await expect(widgetOf(page).locator('[data-qr]')).toBeVisible();
  await action(page, 'demo:scan').click();
  await expectStatus(page, 'connected');
  expect(guard.requests.filter((url) => url.includes('/matrix/'))).toEqual([]);
});

test('a reload and a look at the chat both keep the same QR', async ({ page, site }) => {
  const payload = await startDiscordLogin(page, site);
  await page.reload();
  await expectQr(widgetOf(page), payload);

  await action(page, 'view:chat').click();
  await expect(page.getByRole('log').getByText('!discord login')).toHaveCount(1);
  const kept = await page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]));
  expect(kept + (await page.content())).not.toContain(payload.split('/').at(-1));
  await action(page, 'view:widget').click();
  await expectQr(widgetOf(page), payload);
});

test('the buttons expire a QR, demand a CAPTCHA, drop the connection and start over', async ({ page, site }) => {
  const widget = widgetOf(page);
  await startDiscordLogin(page, site);
  await action(page, 'demo:expire').click();
  await expect(widget.locator('[data-qr]')).toHaveCount(0);

  await action(widget, 'login:qr').click();
  await expect(widget.locator('[data-qr]')).toBeVisible();
  await action(page, 'demo:captcha').click();
  await action(page, 'demo:token').click();
  const token = await page.locator('[data-demo-hint] code').innerText();
  await widget.locator('input[type="password"]').fill(token);
  await action(widget, 'submit').click();
  await expectStatus(page, 'connected');

  await action(page, 'demo:drop').click();
  await action(widget, 'refresh').click();
  await expectStatus(page, 'degraded');

  await action(page, 'demo:reset').click();
  await expectStatus(page, 'disconnected');
});

test('a silent bot answers nothing until it is let speak', async ({ page, site }) => {
  await page.goto(site.url('/bots/pigeon'));
  const log = page.getByRole('log');
  const say = async (text) => {
    await page.getByLabel('Message').fill(text);
    await page.keyboard.press('Enter');
  };
  await expect(log).toContainText('Carrier Pigeon bridge bot');
  await expect(page.locator('iframe')).toHaveCount(0);
  await action(page, 'demo:silent').click();
  await expect(action(page, 'demo:silent')).toHaveAttribute('aria-pressed', 'true');
  await say('cancel');
  await page.waitForTimeout(600);
  await action(page, 'demo:silent').click();
  await say('list-logins');
  await expect(log).toContainText("You're not logged in");
  await expect(log).not.toContainText('No ongoing command');
});

test('the hints lead through a Telegram login, whose secrets reach neither chat nor storage', async ({ page, site, guard }) => {
  const widget = widgetOf(page);
  const hint = page.locator('[data-demo-hint] code');
  await page.goto(site.url('/bots/telegram'));
  await action(widget, 'login:phone').click();
  const answer = async (label, text) => {
    await widget.getByRole('textbox', { name: label }).fill(text);
    await action(widget, 'submit').click();
  };
  await answer(/phone/i, await hint.innerText());
  await expect(hint).toHaveText('24680');
  await answer(/code/i, '24680');
  await expect(hint).toHaveText('correct horse');
  await answer(/password/i, 'my real password');
  await expect(widget.getByRole('alert')).toBeVisible();
  await answer(/password/i, 'correct horse');
  await expectStatus(page, 'connected');

  for (const reloaded of [false, true]) {
    if (reloaded) await page.reload();
    await expectStatus(page, 'connected');
    await action(page, 'view:chat').click();
    await expect(page.getByRole('log')).toContainText('Successfully logged in');
    expect(await page.getByRole('log').innerHTML()).not.toMatch(/24680|my real password|correct horse/);
  }
  const kept = await page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]));
  expect(kept + guard.console.join()).not.toContain('my real password');
});

test('every widget of the demo catalog gets an answer from its bot', async ({ page, site }) => {
  await page.setViewportSize({ width: 1200, height: 800 });
  await page.goto(site.url('/bots/discord'));
  for (const { name, id } of site.demoConfig().bots.filter((bot) => bot.experience)) {
    await page.getByRole('navigation').getByRole('link', { name }).click();
    await expect(page.locator('iframe')).toHaveAttribute('src', new RegExp(`botId=${id}`));
    await expect(widgetOf(page).locator('[data-status]')).toHaveAttribute('data-status', /connected$/);
  }
});
