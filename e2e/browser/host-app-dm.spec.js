// The DM's states, a widget that does not start, and the OpenID question.
import { BOT, action, callsOf, expect, notice, test, widgetOf } from './host-app/fixtures.js';

const setDm = (page, change) => page.evaluate((change) => window.matrix.dm.set(change), change);

test.describe('the DM', () => {
  test('a bot that does not join gets a hint for the administrator, then recovers', async ({ page, site, withServer }) => {
    await withServer({ scene: { dmState: { phase: 'invited' } } });
    await page.clock.install();
    await page.goto(site.url('/bots/plain'));
    await expect(page.getByText('Waiting for the bot to join')).toBeVisible();
    await page.clock.fastForward(9000);
    await expect(notice(page, 'bot-not-joined')).toContainText(BOT);
    await expect(page.locator('iframe')).toHaveCount(0);
    await setDm(page, { phase: 'ready' });
    await expect(page.locator('iframe')).toBeVisible();
    await expect(page.locator('[data-notice]')).toHaveCount(0);
  });

  test("a refusing bot's reason stays, and only a click invites it again", async ({ page, site, withServer }) => {
    const reason = 'You are <b>not</b> whitelisted to use this bridge.';
    await withServer({ scene: { dmState: { phase: 'left', reason }, failing: { inviteAgain: 'refused' } } });
    await page.goto(site.url('/bots/plain'));
    await expect(notice(page, 'bot-left')).toContainText(reason);
    expect(await callsOf(page, 'inviteAgain')).toEqual([]);
    await action(page, 'dm:invite').click();
    await expect(notice(page, 'action-failed')).toContainText('The server refused');
    await expect(notice(page, 'bot-left')).toContainText(reason);

    await page.evaluate(() => (window.matrix.failing = {}));
    await action(page, 'dm:invite').click();
    await expect(page.getByText('Waiting for the bot to join')).toBeVisible();
    await expect(notice(page, 'action-failed')).toHaveCount(0);
  });

  test('a third member takes the widget down until they are removed', async ({ page, site, withServer }) => {
    await withServer();
    await page.goto(site.url('/bots/plain'));
    await expect(page.locator('iframe')).toBeVisible();
    await setDm(page, { phase: 'crowded', others: ['@eve:example.org'] });
    await expect(notice(page, 'third-member')).toContainText('@eve:example.org');
    await expect(page.locator('iframe')).toHaveCount(0);
    await action(page, 'dm:remove-others').click();
    await expect(widgetOf(page).locator('pre')).toContainText('notify_capabilities');
  });

  test('an unreadable encrypted DM is named, and replaced once, on a click', async ({ page, site, withServer }) => {
    await withServer({ scene: { dmState: { encrypted: true, botCannotRead: true } } });
    await page.goto(site.url('/bots/plain'));
    await expect(notice(page, 'bridge-cannot-decrypt')).toContainText('administrator could read');
    await expect(page.getByRole('img', { name: 'End-to-end encrypted' })).toBeVisible();
    expect(await callsOf(page, 'replaceDm')).toEqual([]);
    await action(page, 'dm:unencrypted').evaluate((button) => [button.click(), button.click()]);
    await expect(page.locator('iframe')).toBeVisible();
    await expect(page.getByRole('img', { name: 'End-to-end encrypted' })).toHaveCount(0);
    expect(await callsOf(page, 'replaceDm')).toEqual([[BOT, false]]);

    await setDm(page, { encrypted: true, botCannotRead: true, encryptionForced: true });
    await expect(notice(page, 'bridge-cannot-decrypt')).toContainText('encrypts every private chat');
    await expect(action(page, 'dm:unencrypted')).toHaveCount(0);
  });

  test('a plain DM with a bot that should have an encrypted one is pointed out', async ({ page, site, withServer }) => {
    await withServer({ entry: { encrypted: true } });
    await page.goto(site.url('/bots/plain'));
    await action(notice(page, 'encryption-required'), 'dm:encrypted').click();
    await expect(page.getByRole('img', { name: 'End-to-end encrypted' })).toBeVisible();
    expect(await callsOf(page, 'openDm')).toEqual([[BOT, true]]);
  });

  test('a DM that the user has left is replaced on a click', async ({ page, site, withServer }) => {
    await withServer({ scene: { dmState: { phase: 'closed' } } });
    await page.goto(site.url('/bots/plain'));
    await action(notice(page, 'dm-closed'), 'dm:new').click();
    await expect(page.locator('iframe')).toBeVisible();
  });

  test('a DM that could not be opened is tried again when the server is back', async ({ page, site, withServer }) => {
    await withServer({ scene: { failing: { openDm: 'unreachable' } } });
    await page.goto(site.url('/bots/plain'));
    await action(notice(page, 'room-failed'), 'dm:retry').click();
    await expect.poll(() => callsOf(page, 'openDm')).toHaveLength(2);
    await page.evaluate(() => {
      window.matrix.failing = {};
      window.matrix.session.set({ status: 'offline' });
    });
    await action(page, 'session:retry').click();
    await expect(page.locator('iframe')).toBeVisible();
  });
});

test('a widget that does not start ends in its likely causes and a retry', async ({ page, site, withServer }) => {
  await withServer();
  const script = site.widgets.files['/plain/plain.js'];
  site.widgets.files['/plain/plain.js'] = '';
  await page.clock.install();
  await page.goto(site.url('/bots/plain'));
  await expect(widgetOf(page).getByRole('button')).toBeVisible();
  await page.clock.fastForward(21_000);
  await expect(notice(page, 'widget-failed')).toContainText(new URL(site.widgets.url).host);
  site.widgets.files['/plain/plain.js'] = script;
  await action(page, 'widget:retry').click();
  await expect(widgetOf(page).locator('pre')).toContainText('notify_capabilities');
  await expect(notice(page, 'widget-failed')).toHaveCount(0);
});

test('an OpenID token is fetched only after a yes', async ({ page, site, withServer }) => {
  await withServer({ entry: { openId: true } });
  await page.goto(site.url('/bots/plain'));
  const told = widgetOf(page).locator('pre');
  await expect(told).toContainText('notify_capabilities');
  await widgetOf(page).getByRole('button').click();
  await expect(page.getByRole('dialog')).toContainText('@ann:example.org');
  await expect(action(page, 'openid:deny')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(told).toContainText('blocked');
  expect(await callsOf(page, 'openId')).toEqual([]);

  await page.reload();
  await expect(told).toContainText('notify_capabilities');
  await widgetOf(page).getByRole('button').click();
  await action(page, 'openid:allow').click();
  await expect(told).toContainText('"access_token":"proof"');
});
