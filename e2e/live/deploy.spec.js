// The archive, served as docs/deploy.md says, by real Caddy and real nginx.
import { readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { hostHeaders, widgetHeaders } from '../support/headers.js';
import { action, test as base, expect, expectQr, expectStatus, signIn, widgetOf } from '../support/live.js';
import { ROOT } from '../support/site.js';
import { startSynapseBot } from '../support/synapse-bot.js';
import { startWebServer, unpackArchive } from '../support/web-servers.js';

const IMMUTABLE = 'public, max-age=31536000, immutable';

const test = base.extend({
  ignoreHTTPSErrors: true,
  serverName: [undefined, { option: true }],

  archive: async ({}, use) => {
    const archive = await unpackArchive();
    await use(archive);
    await rm(archive.folder, { recursive: true });
  },

  server: async ({ serverName, archive, homeserver }, use) => {
    const server = await startWebServer(serverName, archive, homeserver.url);
    await use(server);
    await server.stop();
  },

  bot: async ({ homeserver }, use) => {
    const bot = await startSynapseBot(homeserver, 'discord');
    await use(bot);
    await bot.stop();
  },
});

async function filesUnder(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

/** Makes the files look like another release: every asset has a new name, and the old are gone. */
async function renameAssets(dist) {
  const renamed = (text) => text.replaceAll(/-[0-9a-f]{16}\.(?=wasm|js|css|svg)/g, '-0000000000000000.');
  for (const file of await filesUnder(dist)) {
    const content = await readFile(file);
    await rm(file);
    if (/\.(br|gz)$/.test(file)) continue;
    await writeFile(renamed(file), /\.(html|js)$/.test(file) ? renamed(content.toString()) : content);
  }
}

const lowerCaseKeys = (headers) =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));

test('the archive is precompressed, hashed, and free of build paths', async ({ archive }) => {
  const dist = join(archive.root, 'dist');
  expect(await readdir(dist)).toEqual(['bridge', 'discord', 'embed', 'host', 'telegram']);
  const buildPaths = [ROOT, join(homedir(), '.cargo'), join(homedir(), '.rustup'), process.env.CARGO_TARGET_DIR];

  for (const file of (await filesUnder(dist)).filter((file) => !/\.(br|gz)$/.test(file))) {
    const content = await readFile(file);
    expect(brotliDecompressSync(await readFile(`${file}.br`)).equals(content), `${file}.br`).toBe(true);
    expect(gunzipSync(await readFile(`${file}.gz`)).equals(content), `${file}.gz`).toBe(true);
    expect(buildPaths.filter((path) => path && content.includes(path)), file).toEqual([]);
    if (/\.(wasm|css|js)$/.test(file) && !['index.js', 'example.js'].includes(basename(file))) {
      expect(file).toMatch(/\/assets\/[^/]+-[0-9a-f]{16}\.\w+$/);
    }
    if (file.endsWith('.html')) {
      expect(content.toString().replace('<base href="/"', ''), file).not.toMatch(/(href|src)="\//);
    }
  }
});

for (const serverName of ['caddy', 'nginx']) {
  test.describe(serverName, () => {
    test.use({ serverName });

    test('links Discord by QR, and the open tab outlives an upgrade', async ({ page, archive, server, homeserver, bot }) => {
      await server.writeCatalog(bot.mxid);
      await signIn(page, await homeserver.register(), `${server.hostUrl}/bots/discord`);
      await expectStatus(page, 'disconnected');
      await action(widgetOf(page), 'login:qr').click();
      const payload = await expectQr(widgetOf(page));
      expect((await bot.truth()).shown).toEqual([payload]);

      await unpackArchive(archive.folder);
      await renameAssets(join(archive.root, 'dist'));
      await bot.control('scan');
      await expectStatus(page, 'connected');
      await page.reload();
      await expectStatus(page, 'connected');
      for (const frame of page.frames()) {
        await expect(frame.locator('script[type="module"]')).toHaveAttribute('src', /-0{16}\.js$/);
      }
    });

    test('sends the right types, encodings, caching and policy', async ({ request, archive, server, homeserver }) => {
      const { hostUrl, widgetsUrl } = server;
      const connect = homeserver.url;
      await server.writeCatalog('@discordbot:example.org');
      const policies = {
        [hostUrl]: lowerCaseKeys(hostHeaders({ widgets: widgetsUrl, connect })),
        [widgetsUrl]: lowerCaseKeys(widgetHeaders({ ancestors: hostUrl, connect })),
      };
      async function expectServed(origin, path, type, cache, encoding) {
        const response = await request.get(origin + path, { headers: { 'Accept-Encoding': encoding ?? 'br' } });
        expect(response.status(), path).toBe(200);
        expect(response.headers(), path).toMatchObject({
          ...policies[origin],
          'cache-control': cache,
          'content-type': expect.stringContaining(type),
          ...(encoding && { 'content-encoding': encoding, vary: expect.stringContaining('Accept-Encoding') }),
        });
      }

      const folders = [
        [hostUrl, '', 'host'],
        [hostUrl, '/matrix', 'host/matrix'],
        ...['discord', 'telegram', 'bridge'].map((name) => [widgetsUrl, `/${name}`, name]),
      ];
      for (const [origin, path, folder] of folders) {
        const assets = await readdir(join(archive.root, 'dist', folder, 'assets'));
        const wasm = `${path}/assets/${assets.find((name) => name.endsWith('.wasm'))}`;
        await expectServed(origin, wasm, 'application/wasm', IMMUTABLE, 'br');
        await expectServed(origin, wasm, 'application/wasm', IMMUTABLE, 'gzip');
      }
      for (const path of ['/', '/index.html', '/bots', '/bots/discord', '/bots/irc.libera']) {
        await expectServed(hostUrl, path, 'text/html', 'no-cache', 'br');
      }
      for (const path of ['/discord/', '/telegram/index.html']) {
        await expectServed(widgetsUrl, path, 'text/html', 'no-cache', 'br');
      }
      await expectServed(hostUrl, '/matrix/index.js', 'javascript', 'no-cache', 'br');
      await expectServed(hostUrl, '/config.json', 'application/json', 'no-cache');
    });

    test('a missing file is a 404 that is not kept, and the host is not on the widget origin', async ({ request, server }) => {
      for (const url of [
        `${server.hostUrl}/assets/gone.wasm`,
        `${server.hostUrl}/bots/gone.wasm`,
        `${server.hostUrl}/config.local.json`,
        `${server.widgetsUrl}/discord/assets/gone.wasm`,
        `${server.widgetsUrl}/host/index.html`,
      ]) {
        const response = await request.get(url);
        expect(response.status(), url).toBe(404);
        expect(response.headers()['cache-control'], url).toBe('no-cache');
      }
    });
  });
}
