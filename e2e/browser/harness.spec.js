// The checks that every other test leans on must be able to fail.
import { serveStatic } from '../support/static-server.js';
import { expect, expectAccessible, scriptedRoom, test } from '../support/test.js';

test('the guard notices a CSP violation and an uncaught error @firefox', async ({ page, site, guard }) => {
  site.widgets.files['/faulty/index.html'] = '<script>inline()</script><script src="throws.js"></script>';
  site.widgets.files['/faulty/throws.js'] = 'throw new Error("on purpose")';
  await page.goto(site.widgetUrl('faulty'));

  await expect.poll(() => guard.offences().join('\n')).toContain('on purpose');
  await expect.poll(() => guard.offences().join('\n')).toContain('CSP violation');
  guard.allow(/CSP violation|on purpose/);
});

test('the guard notices a request to a third party', async ({ page, guard }) => {
  await page.route('https://third-party.invalid/**', (route) => route.abort());
  const server = await serveStatic({ files: { '/index.html': '<img src="https://third-party.invalid/a.png">' } });
  await page.goto(server.url);
  await server.stop();

  expect(guard.offences()).toEqual(['third-party request: https://third-party.invalid/a.png']);
  guard.allow(/third-party\.invalid/);
});

test('axe looks inside a widget', async ({ page, site, stockHost }) => {
  site.widgets.files['/faulty/index.html'] = '<html lang="en"><title>Faulty</title><button></button>';
  const host = await stockHost({ widget: 'faulty', room: scriptedRoom() });
  await expect(host.frame.locator('button')).toBeAttached();

  await expect(expectAccessible(page)).rejects.toThrow(/button-name/);
});
