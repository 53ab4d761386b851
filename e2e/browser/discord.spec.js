// Discord's main paths, in both hosts.
import { discordToken } from '../support/bot-sim.js';
import { action, expect, expectQr, expectSettled, expectStatus, problem, test, withoutPings } from './widget/fixtures.js';

for (const kind of ['stock', 'our']) {
  test.describe(`in ${kind === 'our' ? 'our' : 'the stock'} host`, () => {
    test('a QR code links the account, survives a reload, and a confirmed logout ends it @firefox', async ({ page, bot, inHost, guard }) => {
      const sim = await bot();
      const host = await inHost(kind, sim);
      const { frame } = host;
      await expectSettled(frame, 'disconnected');
      await action(frame, 'login:qr').click();
      const payload = await expectQr(frame);
      expect((await sim.truth()).shown).toEqual([payload]);
      await expectStatus(frame, 'signing-in');
      await expect(frame.locator('[data-qr]')).toHaveAttribute('data-qr', '');
      await expect(frame.locator('[data-qr] path')).toHaveCount(1);

      await host.reload();
      await expectQr(frame, payload);
      await expect(frame.getByRole('log')).toContainText('QR code');
      const shown = (await frame.locator('html').innerHTML()) + guard.console + guard.requests + page.url();
      expect(shown).not.toContain(payload.split('/').at(-1));

      await sim.control('scan');
      await expectSettled(frame, 'connected');
      await expect(frame.getByRole('status')).toContainText((await sim.truth()).accounts[0].name);
      await expect(frame.locator('[data-qr]')).toHaveCount(0);

      await action(frame, 'logout').click();
      await action(frame, 'cancel').click();
      await action(frame, 'logout').click();
      expect(withoutPings(host.sent)).toEqual(['!discord login-qr']);
      await action(frame.locator('[data-account]'), 'confirm').click();
      await expectSettled(frame, 'disconnected');
      expect(withoutPings(host.sent)).toEqual(['!discord login-qr', '!discord logout']);
    });

    test('a CAPTCHA leads to the token form, which sends only what is shaped like a token', async ({ bot, inHost }) => {
      const sim = await bot();
      const { frame, sent } = await inHost(kind, sim);
      await action(frame, 'login:qr').click();
      await expect(frame.locator('[data-qr]')).toBeVisible();
      await sim.control('captcha');
      await expect(problem(frame, 'captcha')).toHaveText(/^Discord asked for a CAPTCHA.*token instead\.$/);
      const token = frame.getByLabel('Token', { exact: true });
      await expect(token).toHaveAttribute('type', 'password');
      await expect(token).toBeFocused();
      await expect(token).toHaveAccessibleDescription(/full access to the account/);

      await action(frame, 'submit').click();
      await expect(problem(frame, 'empty')).toBeVisible();
      await token.fill('two words');
      await token.press('Enter');
      await expect(problem(frame, 'bad-token')).toBeVisible();
      await expect(token).toHaveValue('two words');
      expect(sent.filter((body) => body.includes('login-token'))).toEqual([]);

      await token.fill(` "${discordToken}" `);
      await token.press('Enter');
      await expectSettled(frame, 'connected');
      expect(sent.filter((body) => body.includes('login-token'))).toEqual([`!discord login-token user ${discordToken}`]);
      await expect(frame.getByRole('log')).toContainText('login-token');
      expect(await frame.locator('html').innerHTML()).not.toContain(discordToken.split('.').at(-1));
    });

    test('reconnect really mends a dead connection', async ({ bot, inHost }) => {
      const sim = await bot(['link', 'drop']);
      const { frame, sent } = await inHost(kind, sim);
      await expectSettled(frame, 'degraded');
      await expect(frame.getByRole('status')).toHaveText('Connection lost');
      await action(frame, 'reconnect').click();
      await expectSettled(frame, 'connected');
      expect(withoutPings(sent)).toEqual(['!discord disconnect', '!discord reconnect']);
      expect((await sim.truth()).accounts[0].health).toBe('connected');
    });
  });
}

test('a token that the bot cannot redact is removed by the widget', async ({ bot, inHost }) => {
  const sim = await bot(['can-redact off']);
  const { frame } = await inHost('our', sim);
  await action(frame, 'login:token').click();
  await frame.getByLabel('Token', { exact: true }).fill(discordToken);
  await action(frame, 'submit').click();
  await expectSettled(frame, 'connected');
  await expect.poll(async () => JSON.stringify(await sim.room.history(100))).not.toContain(discordToken);
  await expect(problem(frame, 'exposed')).toHaveCount(0);
});

test('a token that nobody may redact is warned of', async ({ bot, stockHost }) => {
  const sim = await bot(['can-redact off']);
  const approve = (requested) => requested.filter((name) => !name.includes('send.event:m.room.redaction'));
  const { frame } = await stockHost({ sim, approve });
  await action(frame, 'login:token').click();
  await frame.getByLabel('Token', { exact: true }).fill(discordToken);
  await action(frame, 'submit').click();
  await expect(problem(frame, 'exposed')).toContainText('still in the chat');
  await action(frame, 'dismiss:secret').click();
  await expect(problem(frame, 'exposed')).toHaveCount(0);
});

test('the details name the version, and the diagnostics name no one', async ({ page, context, bot, stockHost }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const sim = await bot(['link', 'double-puppet on']);
  const { frame } = await stockHost({ sim });
  await expectSettled(frame, 'connected');
  await action(frame, 'details').click();
  await expect(frame.getByRole('definition')).toHaveText([sim.botMxid, /mautrix-discord v0\.7/, /^On/]);
  await action(frame, 'copy').click();
  await expect(frame.getByText('Copied')).toBeVisible();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toMatch(/bridge: mautrix-discord v0\.7.*status: connected/s);
  const [{ id, name }] = (await sim.truth()).accounts;
  for (const personal of [id, name, sim.room.userId]) expect(report).not.toContain(personal);
});

test('where copying is forbidden, the diagnostics are shown instead', async ({ bot, stockHost }) => {
  const host = await stockHost({ sim: await bot() });
  await action(host.frame, 'details').click();
  await (await host.window()).evaluate(() => delete Navigator.prototype.clipboard);
  await action(host.frame, 'copy').click();
  await expect(host.frame.getByText('did not allow copying')).toBeVisible();
  await expect(host.frame.locator('pre')).toContainText('status: disconnected');
});
