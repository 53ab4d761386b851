// Walks through every screen of the host, for checks that must hold on all of them.
import { BOT, USER, action, expect, html, message, notice, widgetOf } from './fixtures.js';

const events = [
  message(BOT, html('<h4>Commands</h4><ul><li><b>login</b> - Log in</li><li><code>help</code></li></ul><p>See <a href="https://a.example">the docs</a>.</p>')),
  message(USER, '!x login phone'),
  message(BOT, 'Please enter your Code'),
  message(USER, '!x 24680'),
  message(USER, {}),
  message(BOT, { msgtype: 'm.image', body: 'A picture', url: 'mxc://example.org/a' }),
  message(BOT, 'How it works: https://youtu.be/aB3_-x9Zq0w'),
];

/** Calls `visit(name)` on each screen. */
export async function tour({ page, site, withServer }, theme, visit) {
  const at = async (name, sign) => {
    await expect(sign).toBeVisible();
    await visit(name);
  };
  const defaults = { theme, media: 'always' };
  site.setConfig({ ...site.demoConfig(), defaults, bots: [...site.demoConfig().bots, { id: 'broken' }] });
  await page.goto(site.url('/bots'));
  await at('list', notice(page, 'config'));
  await page.locator('[data-bot="discord"]').click();
  await at('demo', action(widgetOf(page), 'login:qr'));
  await action(page, 'addwidget').click();
  await at('addwidget', page.getByRole('dialog'));
  await action(page, 'close').click();
  await action(page, 'settings').click();
  await at('settings', page.getByRole('radio').first());
  await action(page, 'sign-in').click();
  await action(page, 'sign-in:password').click();
  await at('sign-in', page.getByRole('alert'));
  await page.goto(site.url('/bots/nope'));
  await at('not-found', page.locator('.centred'));

  await withServer({ scene: { events, dmState: { encrypted: true } }, entry: { openId: true }, config: { defaults } });
  await page.goto(site.url('/bots/plain'));
  await expect(widgetOf(page).locator('pre')).toContainText('notify_capabilities');
  await widgetOf(page).getByRole('button').click();
  await at('openid', page.getByRole('dialog'));
  await action(page, 'openid:deny').click();
  await action(page, 'view:chat').click();
  await at('chat', page.locator('.picture'));
  await action(page, 'view:widget').click();

  const set = (what, change) => page.evaluate(([what, change]) => window.matrix[what].set(change), [what, change]);
  await set('dm', { botCannotRead: true });
  await at('cannot-decrypt', notice(page, 'bridge-cannot-decrypt'));
  await set('dm', { phase: 'left', reason: 'You are not whitelisted to use this bridge.' });
  await set('session', { status: 'offline' });
  await at('offline', notice(page, 'offline'));
  await set('session', { status: 'expired' });
  await at('expired', notice(page, 'session-expired'));
}
