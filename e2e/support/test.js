// Playwright's `test` with this project's fixtures. Every spec imports it from here.
import { test as base, expect } from '@playwright/test';
import { createGuard } from './guard.js';
import { startSite } from './site.js';
import { openStockHost, serveStockHost } from './stock-host.js';

export { expect };
export { expectAccessible } from './axe.js';
export { decodeQr, expectQr } from './qr.js';
export { scriptedRoom } from './scripted-room.js';

export const test = base.extend({
  guard: [
    async ({ context }, use) => {
      const guard = createGuard();
      guard.watch(context);
      await use(guard);
      expect(guard.offences()).toEqual([]);
    },
    { auto: true },
  ],

  site: async ({}, use) => {
    const site = await startSite();
    await use(site);
    await site.stop();
  },

  stockHost: async ({ page, site }, use) => {
    const server = await serveStockHost();
    const opened = [];
    await use(async ({ widget = 'discord', ...options }) => {
      const defaults = { page, hostUrl: server.url, url: site.widgetUrl(widget) };
      const host = await openStockHost({ ...defaults, ...options });
      opened.push(host);
      return host;
    });
    for (const host of opened) host.disconnect();
    await server.stop();
  },
});
