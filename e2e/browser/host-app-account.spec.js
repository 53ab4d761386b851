// Signing in and out, and the session's states.
import { USER, action, callsOf, expect, notice, test } from './host-app/fixtures.js';

const setSession = (page, status) => page.evaluate((status) => window.matrix.session.set({ status }), status);
const password = (page) => page.getByLabel('Password', { exact: true });

async function signIn(page, secret = 'secret') {
  await page.getByLabel('Username').fill(' ann ');
  await password(page).fill(secret);
  await action(page, 'sign-in:password').click();
}

test('the form stands in for the bot, and the module comes only once the user types', async ({ page, site, guard, withServer }) => {
  await withServer({ signedIn: false });
  await page.goto(site.url('/bots/plain'));
  await action(page, 'sign-in:password').click();
  await expect(page.getByRole('alert')).toHaveText('Enter your username.');
  await expect(page.getByLabel('Username')).toBeFocused();
  await expect(page.getByLabel('Homeserver')).toHaveCount(0);
  expect(guard.requests.filter((url) => url.includes('/matrix/'))).toEqual([]);

  await signIn(page, ' a  b ');
  await expect(page.locator('iframe')).toBeVisible();
  await expect(page.locator('[data-user]')).toHaveText(USER);
  await expect(page).toHaveURL(site.url('/bots/plain'));
  expect(await callsOf(page, 'signIn')).toEqual([['ann', ' a  b ']]);
});

test('each failure is explained, and the form keeps what was typed', async ({ page, site, withServer }) => {
  await withServer({ signedIn: false, scene: { failing: { signIn: 'bad-credentials' } } });
  await page.goto(site.url('/bots'));
  await signIn(page, 'hunter2');
  await expect(page.getByRole('alert')).toHaveText('Wrong username or password.');
  for (const [code, text] of [
    ['rate-limited', 'Try again in 30 s.'],
    ['unreachable', 'does not answer'],
    ['deactivated', 'deactivated'],
    ['refused', 'The server refused: fake refused'],
  ]) {
    await page.evaluate((code) => (window.matrix.failing.signIn = code), code);
    await password(page).press('Enter');
    await expect(page.getByRole('alert')).toContainText(text);
  }
  await expect(password(page)).toHaveValue('hunter2');
  expect(await page.content()).not.toContain('hunter2');
});

test('from the demo, any server can be signed in to, and leads back to the same bot', async ({ page, site, withServer }) => {
  await withServer({ signedIn: false, config: { homeserver: undefined } });
  await page.goto(site.url('/bots/talk'));
  await action(page, 'sign-in').click();
  await signIn(page);
  await expect(page.getByRole('alert')).toContainText('Enter your homeserver');
  await page.getByLabel('Username').fill(USER);
  await action(page, 'sign-in:password').click();
  await expect(page).toHaveURL(site.url('/bots/talk'));
  await expect(page.getByRole('log')).toBeAttached();
  await expect(notice(page, 'demo')).toHaveCount(0);
  expect(await callsOf(page, 'discover')).toEqual([[USER]]);
});

test("an SSO-only server shows its providers alone, and the token leaves the address", async ({ page, site, withServer }) => {
  const sso = [
    { id: 'a', name: 'Campus' },
    { id: 'b', name: '<i>Office</i>' },
  ];
  await withServer({ signedIn: false, scene: { server: { password: false, sso } } });
  const flows = [{ type: 'm.login.sso', identity_providers: sso }];
  await page.route('**/_matrix/client/v3/login', (route) => route.fulfill({ json: { flows } }));
  await page.goto(site.url('/bots/talk'));
  await expect(password(page)).toBeHidden();
  await page.getByRole('button', { name: 'Continue with <i>Office</i>' }).click();
  await expect(page.locator('[data-user]')).toBeVisible();
  await expect(page).toHaveURL(site.url('/bots/talk'));
  expect(await callsOf(page, 'finishSso')).toEqual([['token-of-b', '']]);
});

test('a stale return from SSO and a server without SSO are both explained', async ({ page, site, withServer }) => {
  await withServer({ signedIn: false, scene: { failing: { finishSso: 'sso-failed' } } });
  await page.goto(site.url('/bots/talk?loginToken=old&ssoState=old'));
  await expect(page.getByRole('alert')).toContainText('Start it again');
  await action(page, 'sign-in:sso').click();
  await expect(page.getByRole('alert')).toContainText('has no single sign-on');
  await signIn(page);
  await expect(page).toHaveURL(site.url('/bots/talk'));
});

test('an expired session takes the widget down, asks again and returns to the same bot', async ({ page, site, withServer }) => {
  await withServer();
  await page.goto(site.url('/bots/plain'));
  await expect(page.locator('iframe')).toBeVisible();
  await setSession(page, 'expired');
  await expect(notice(page, 'session-expired')).toBeVisible();
  await expect(page.locator('iframe')).toHaveCount(0);
  expect(await page.evaluate(() => window.matrix.listeners.size)).toBe(0);
  await expect(page.getByLabel('Username')).toHaveValue(USER);
  await signIn(page);
  await expect(page.locator('iframe')).toHaveAttribute('title', 'Plain');
});

test('offline and slowed show a banner over the same widget', async ({ page, site, withServer }) => {
  await withServer();
  await page.goto(site.url('/bots/plain'));
  const frame = await page.locator('iframe').elementHandle();
  await setSession(page, 'rate-limited');
  await expect(notice(page, 'rate-limited')).toBeVisible();
  await setSession(page, 'offline');
  await action(notice(page, 'offline'), 'session:retry').click();
  await expect(page.locator('[data-notice]')).toHaveCount(0);
  expect(await frame.evaluate((frame) => frame.isConnected)).toBe(true);
});

test('a sign-in in another tab is noticed, and the session can be taken back', async ({ page, site, withServer }) => {
  await withServer({ signedIn: false });
  await page.goto(site.url('/bots/plain'));
  await expect(password(page)).toBeVisible();
  const other = await page.context().newPage();
  await other.goto(site.url('/bots'));
  await signIn(other);
  await action(notice(page, 'other-tab'), 'tab:take-over').click();
  await expect(page.locator('iframe')).toBeVisible();
  await setSession(page, 'elsewhere');
  await expect(notice(page, 'other-tab')).toBeVisible();
  await expect(page.locator('iframe')).toHaveCount(0);
});

test('signing out is confirmed first, and says so if the server was not told', async ({ page, site, withServer }) => {
  await withServer({ scene: { failing: { signOut: 'unreachable' } } });
  await page.goto(site.url('/bots/plain'));
  await action(page, 'sign-out').click();
  await action(page, 'sign-out:cancel').click();
  expect(await callsOf(page, 'signOut')).toEqual([]);
  await action(page, 'sign-out').click();
  await action(page, 'sign-out:confirm').click();
  await expect(notice(page, 'signed-out-here')).toBeVisible();
  await expect(page.getByLabel('Username')).toHaveValue('');
});

test('a session that cannot be opened offers another try and a new sign-in', async ({ page, site, withServer }) => {
  await withServer({ scene: { failing: { restore: 'storage' } } });
  await page.goto(site.url('/bots/talk'));
  await action(notice(page, 'session-failed'), 'session:retry').click();
  await expect.poll(() => callsOf(page, 'restore')).toHaveLength(2);
  await action(notice(page, 'session-failed'), 'sign-in').click();
  await signIn(page);
  await expect(page).toHaveURL(site.url('/bots/talk'));
});
