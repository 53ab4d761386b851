// What the host's browser tests share.
import { readFileSync } from 'node:fs';
import { test as base, expect } from '../../support/test.js';

export { expect, expectAccessible, expectQr } from '../../support/test.js';

export const USER = '@ann:example.org';
export const BOT = '@bot:example.org';

export const action = (scope, name) => scope.locator(`[data-action="${name}"]`);
export const notice = (page, kind) => page.locator(`[data-notice="${kind}"]`);
export const widgetOf = (page) => page.frameLocator('main .frame iframe');
export const expectStatus = (page, status) =>
  expect(widgetOf(page).locator('[data-status]')).toHaveAttribute('data-status', status);

/** The arguments of each call of `name` that the page made to the fake host-matrix. */
export const callsOf = (page, name) =>
  page.evaluate(
    (name) => window.matrix.calls.filter((call) => call[0] === name).map((call) => call.slice(1)),
    name,
  );

/** A widget that asks for nothing and shows what the host tells it. */
const PLAIN_WIDGET = `
  const widgetId = new URLSearchParams(location.search).get('widgetId');
  const ask = (action) =>
    parent.postMessage({ api: 'fromWidget', widgetId, requestId: action + Math.random(), action, data: {} }, '*');
  addEventListener('message', ({ data }) => {
    document.querySelector('pre').append(data.action + ' ' + JSON.stringify(data.response ?? data.data) + '\\n');
    if (data.api !== 'toWidget') return;
    const response = data.action === 'capabilities' ? { capabilities: [] } : {};
    parent.postMessage({ ...data, response }, '*');
  });
  document.querySelector('button').onclick = () => ask('get_openid');
  ask('content_loaded');`;

const PLAIN_PAGE = `<!doctype html><html lang="en"><title>Plain</title>
  <link rel="stylesheet" href="plain.css"><button>Who am I?</button><pre></pre><script src="plain.js"></script>`;

export const test = base.extend({
  /**
   * Serves a site with a homeserver, on the fake host-matrix. `plain` has the plain widget and `talk` none.
   * `scene` is where the fake starts; `entry` and `config` are laid over the catalog.
   */
  withServer: async ({ page, site }, use) => {
    await use(async ({ signedIn = true, scene = {}, entry = {}, config = {} } = {}) => {
      site.host.files['/matrix/index.js'] = readFileSync(new URL('fake-matrix.js', import.meta.url));
      site.widgets.files['/plain/index.html'] = PLAIN_PAGE;
      site.widgets.files['/plain/plain.js'] = PLAIN_WIDGET;
      site.widgets.files['/plain/plain.css'] = 'html { background: #fff; color: #000 } pre { white-space: pre-wrap }';
      const experience = { type: 'matrix-widget', url: site.widgetUrl('plain'), commandPrefix: '!x' };
      site.setConfig({
        homeserver: site.host.url,
        bots: [
          { id: 'plain', mxid: BOT, name: 'Plain', experience, ...entry },
          { id: 'talk', mxid: BOT, name: 'Talk' },
        ],
        ...config,
      });
      await page.context().addInitScript(
        ([scene, signedIn]) => {
          window.scene = scene;
          if (signedIn && window === window.top && location.host) localStorage.setItem('vojo.session', 'fake');
        },
        [scene, signedIn],
      );
    });
  },
});

let count = 0;

/** A message for `scene.events`. `content` is a body, or the whole content. */
export const message = (sender, content, extra) => ({
  type: 'm.room.message',
  event_id: `$${count++}`,
  sender,
  origin_server_ts: Date.UTC(2026, 0, 15, 12),
  content: typeof content === 'string' ? { msgtype: 'm.text', body: content } : content,
  ...extra,
});

export const html = (formatted_body) => ({
  msgtype: 'm.notice',
  body: 'plain',
  format: 'org.matrix.custom.html',
  formatted_body,
});
