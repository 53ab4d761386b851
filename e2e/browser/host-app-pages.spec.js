// Addresses, the catalog, settings, and what happens when the page itself is in trouble.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from '../support/site.js';
import { action, expect, notice, test, widgetOf } from './host-app/fixtures.js';

const talk = { id: 'talk', mxid: '@talk:example.org', name: 'Talk' };
const heading = (page) => page.getByRole('heading', { level: 1 });
const choice = (page, group, name) => page.getByRole('group', { name: group }).getByLabel(name, { exact: true });

test('unknown addresses get a page, and the history works @firefox', async ({ page, site }) => {
  await page.goto(site.url('/bots/%3Ci%3Enope'));
  await expect(heading(page)).toHaveText('No such bot');
  await expect(page.locator('main')).toContainText('“<i>nope”');
  await page.getByRole('link', { name: 'All bots' }).click();
  await expect(page).toHaveURL(site.url('/bots'));
  await page.evaluate(() => history.back());
  await expect(heading(page)).toHaveText('No such bot');
  await page.goto(site.url('/elsewhere/entirely'));
  await expect(heading(page)).toHaveText('No such page');
});

test('the host works from a folder once its base says so', async ({ page, site }) => {
  await page.route('**/app/**', async (route) => {
    const response = await route.fetch({ url: route.request().url().replace('/app/', '/') });
    if (!route.request().isNavigationRequest()) return route.fulfill({ response });
    const body = readFileSync(join(DIST, 'host/index.html'), 'utf8').replace(/<base [^>]*>/, '<base href="/app/">');
    return route.fulfill({ response, body });
  });
  await page.goto(site.url('/app/bots'));
  await page.locator('a[data-bot="pigeon"]').click();
  await expect(page).toHaveURL(site.url('/app/bots/pigeon'));
  await page.reload();
  await expect(heading(page)).toHaveText('Carrier Pigeon');
});

test('a config.json that is broken or missing is explained', async ({ page, site }) => {
  site.setConfig('{\n  "bots": [\n    oops\n  ]\n}');
  await page.goto(site.url('/bots'));
  await expect(notice(page, 'config')).toContainText(/config\.json.*line 3/);

  site.setConfig(null);
  await action(page, 'reload').click();
  await expect(notice(page, 'config')).toContainText('config.json: HTTP 404');

  site.setConfig(Buffer.from(`\ufeff${JSON.stringify({ bots: [talk] })}`, 'utf16le'));
  await action(page, 'reload').click();
  await expect(page.locator('a[data-bot="talk"]')).toContainText('Chat with this bot.');
});

test('a bad entry is named on the list and on its own page, and hides no other', async ({ page, site }) => {
  const experience = { type: 'matrix-widget', url: 'https://stray.example/index.html' };
  site.setConfig({ bots: [{ ...talk, id: 'stray', experience }, { ...talk, name: '<b>Talk</b>' }] });
  await page.goto(site.url('/bots'));
  await expect(notice(page, 'config')).toContainText(/"stray".*widgetOrigins/);
  await expect(page.locator('a[data-bot] strong')).toHaveText(['<b>Talk</b>']);
  await page.goto(site.url('/bots/stray'));
  await expect(heading(page)).toHaveText('This bot is not set up correctly');
  await expect(notice(page, 'config')).toContainText('https://stray.example');
});

test('config.local.json is laid over the catalog on localhost only', async ({ page, site, guard }) => {
  site.setConfig({ bots: [talk] });
  site.host.files['/config.local.json'] = JSON.stringify({ bots: [{ ...talk, name: 'Mine' }] });
  await page.goto(site.url('/bots'));
  await expect(page.locator('a[data-bot] strong')).toHaveText('Mine');

  const deployed = site.url('/bots').replace('127.0.0.1', 'deployed.localhost');
  await page.goto(deployed);
  await expect(page.locator('a[data-bot] strong')).toHaveText('Talk');
  expect(guard.requests.filter((url) => url.includes('config.local'))).toHaveLength(1);
});

test("the operator's defaults hold until the user chooses, and choices last", async ({ page, site }) => {
  const root = page.locator('html');
  site.setConfig({ defaults: { theme: 'light', media: 'homeserver' }, bots: [] });
  await page.goto(site.url('/settings'));
  await expect(root).toHaveAttribute('data-theme', 'light');
  await expect(choice(page, 'Media', 'From my server')).toBeChecked();

  await choice(page, 'Theme', 'As the device').check();
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(root).toHaveAttribute('data-theme', 'dark');
  await choice(page, 'Language', 'Русский').check();
  await expect(page).toHaveTitle('Настройки · Vojo');

  site.setConfig({ defaults: { theme: 'light', media: 'always' }, bots: [] });
  await page.reload();
  await expect(choice(page, 'Медиа', 'Всегда')).toBeChecked();
  await expect(root).toHaveAttribute('data-theme', 'dark');
  await expect(root).toHaveAttribute('lang', 'ru');
});

test('a change in another tab reaches the running widget', async ({ page, site, withServer }) => {
  await withServer();
  await page.goto(site.url('/bots/plain'));
  await expect(widgetOf(page).locator('pre')).toContainText('notify_capabilities');
  const other = await page.context().newPage();
  await other.goto(site.url('/settings'));
  await choice(other, 'Theme', 'Light').check();
  await choice(other, 'Language', 'Русский').check();
  await expect(widgetOf(page).locator('pre')).toContainText(/theme_change.*light[^]*language_change.*ru/);
  await expect(action(page, 'view:chat')).toHaveText('Чат');
});

test('without storage the demo runs and settings say that they will not last', async ({ page, site }) => {
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('blocked', 'SecurityError');
        },
      });
    }
  });
  await page.goto(site.url('/bots/pigeon'));
  await expect(page.getByRole('log')).toContainText('bridge bot');
  await action(page, 'settings').click();
  await choice(page, 'Theme', 'Light').check();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await expect(page.getByRole('alert')).toContainText('until you reload');
});

test('the line for Element is offered and copied', async ({ page, site, withServer }) => {
  await withServer();
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(site.url('/bots/plain'));
  await action(page, 'addwidget').click();
  await action(page, 'copy').click();
  await expect(page.getByRole('dialog')).toContainText('Copied');
  const line = await page.evaluate(() => navigator.clipboard.readText());
  expect(line.startsWith(`/addwidget ${site.widgetUrl('plain')}`)).toBe(true);
  expect(line).toContain('roomId=$matrix_room_id');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(action(page, 'addwidget')).toBeFocused();
});

test('a module that is gone after a redeploy ends in a reload button', async ({ page, site, withServer }) => {
  await withServer();
  await page.route('**/*.wasm', (route) => route.fulfill({ status: 404 }), { times: 1 });
  const module = site.host.files['/matrix/index.js'];
  site.host.files['/matrix/index.js'] = null;
  await page.goto(site.url('/bots'));
  await page.getByRole('button', { name: 'Try again' }).click();

  await expect(notice(page, 'update')).toContainText('may have just been updated');
  site.host.files['/matrix/index.js'] = module;
  await action(page, 'reload').click();
  await expect(page.locator('[data-user]')).toBeVisible();
});

test('a panic or a trap in either module takes the widget down and offers a reload', async ({ page, site, guard, withServer }) => {
  guard.allow(/uncaught error: .*unreachable/);
  await withServer();
  await page.goto(site.url('/bots/plain'));
  const panics = [
    () => window.dispatchEvent(new Event('vojo:crash')),
    () => reportError(new WebAssembly.RuntimeError('unreachable')),
    // Leptos panics when the browser refuses it a node.
    () => {
      document.createElement = () => {
        throw new Error('out of memory');
      };
      document.querySelector('[data-action="view:chat"]').click();
    },
  ];
  for (const panic of panics) {
    await expect(page.locator('iframe')).toBeVisible();
    await page.evaluate(panic);
    await expect(page.getByRole('alert')).toContainText('The page stopped working');
    await expect(page.locator('iframe')).toHaveCount(0);
    await page.getByRole('button', { name: 'Reload' }).click();
  }
  await expect(page.locator('iframe')).toBeVisible();
});
