// Playwright's `test` with the real bridge framework, and the steps of a person at its widget.
import { action, expect, expectQr, expectStatus, signIn, test as base, widgetOf } from './live.js';
import { startProvisioningProxy } from './test-bridge-proxy.js';
import { NETWORK, startBridges } from './test-bridge.js';

export * from './live.js';
export { NETWORK };

const BRIDGES = {
  testnet: {},
  small: { flows: ['qr'], contacts: false, maxLogins: 1 },
  telegram: { name: 'Telegram', prefix: '!tg', flows: ['phone', 'qr', 'bot'], encryption: true },
};

export const test = base.extend({
  /** Shared by every test of a worker. The time-out allows for Go's first build. */
  world: [
    async ({}, use) => {
      const world = await startBridges(BRIDGES);
      await use(world);
      await world.stop();
    },
    { scope: 'worker', timeout: 900_000 },
  ],

  /**
   * Signs a new user in on the page of one of `BRIDGES`. With `api`, the catalog names its provisioning API.
   * `entry` and `experience` are laid over the catalog's, and `before` runs ahead of the sign-in.
   */
  visit: async ({ page, site, guard, world: { homeserver, bridges } }, use) => {
    const proxies = [];
    await use(async (id, { api, entry, experience, localpart, before } = {}) => {
      const bridge = bridges[id];
      const proxy = api ? await startProvisioningProxy(homeserver, bridge) : undefined;
      proxies.push(proxy);
      const url = site.widgetUrl(id === 'telegram' ? 'telegram' : 'bridge');
      const settings = { type: 'matrix-widget', url, commandPrefix: bridge.prefix, provisioningUrl: proxy?.url, ...experience };
      const bot = { id, mxid: bridge.botMxid, name: id, experience: settings, ...entry };
      site.setConfig({ homeserver: homeserver.url, bots: [bot] });
      const user = await homeserver.register(localpart);
      await before?.({ user, bridge, proxy });
      await signIn(page, user, site.url(`/bots/${id}`));
      return { proxy, ...person({ page, guard, user, bridge }) };
    });
    await Promise.all(proxies.map((proxy) => proxy?.down()));
  },
});

function person({ page, guard, user, bridge }) {
  const widget = widgetOf(page);
  const press = (name, scope = widget) => action(scope, name).click();
  const field = (label) => widget.locator('form').getByLabel(label, { exact: true });
  const account = (id) => widget.locator(`[data-account="${id}"]`);

  async function answer(label, value) {
    await expect(field(label)).toBeEditable();
    await field(label).fill(value);
    await press('submit');
  }

  /** Every event of every room that the user is in, as the homeserver holds them. */
  async function stored() {
    return (await Promise.all((await user.joinedRooms()).map(user.timeline))).flat();
  }

  async function scanQr(number) {
    const payload = await expectQr(widget, /^tg:\/\/login\?token=/);
    await bridge.scan(user.userId, payload, number);
    return payload;
  }

  const expectHealth = (id, health) => expect(account(id)).toHaveAttribute('data-health', health);

  return {
    user,
    bridge,
    widget,
    press,
    field,
    answer,
    account,
    stored,
    scanQr,
    expectHealth,
    expectStatus: (status) => expectStatus(page, status),
    problem: (code) => widget.locator(`[data-problem="${code}"]`),

    /** The bodies of the user's messages that are not redacted. */
    async sent() {
      const own = (await stored()).filter((event) => event.sender === user.userId);
      return own.map((event) => event.content.body).filter(Boolean);
    },

    /** Links the account of a number that has no password. */
    async link(number) {
      await press('login:qr');
      await scanQr(number);
      await expectHealth(number.slice(1), 'connected');
    },

    /** Fails if a secret is in the markup or storage of any frame, in a URL or in the console. */
    async expectUnseen(...secrets) {
      const read = () => [document.documentElement.outerHTML, document.body.textContent, ...Object.values(localStorage), ...Object.values(sessionStorage)];
      const frames = await Promise.all(page.frames().map((frame) => frame.evaluate(read)));
      const everything = [...frames.flat(), ...guard.console, ...guard.requests.map(decodeURIComponent)].join('\n');
      expect(secrets.filter((secret) => everything.includes(secret.trim()))).toEqual([]);
    },

    /** Waits until no event on the homeserver holds any of these. */
    async expectNotStored(...secrets) {
      const kept = async () => {
        const contents = JSON.stringify((await stored()).map((event) => event.content));
        return secrets.filter((secret) => contents.includes(secret.trim()));
      };
      await expect.poll(kept).toEqual([]);
    },
  };
}
