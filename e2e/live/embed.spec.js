// The packed embed package and its matrix-js-sdk example, installed in a client outside the checkout.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { CLIENT_FILES } from '../support/embed-host.js';
import { hostHeaders } from '../support/headers.js';
import { action, expect, expectQr, expectStatus, test as base, widgetOf } from '../support/live.js';
import { DIST, ROOT } from '../support/site.js';
import { serveStatic } from '../support/static-server.js';

const PACKAGE = 'node_modules/@vojo/widget-host';
const MODULES = join(ROOT, 'e2e/node_modules');
const CRYPTO = '/pkg/matrix_sdk_crypto_wasm_bg.wasm';

const TYPED_USE = `
import { mountBot, type Bot, type Room } from '@vojo/widget-host';
declare const bot: Bot, room: Room;
(await mountBot(document.body, { bot, room, theme: 'dark' })).setLanguage('ru');
// @ts-expect-error A room is required.
await mountBot(document.body, { bot });
`;

const CLIENT = `
import { ClientEvent, createClient } from 'matrix-js-sdk';
export { showBot } from './${PACKAGE}/example.js';
export async function connect(session, { crypto }) {
  const client = createClient(session);
  if (crypto) await client.initRustCrypto({ useIndexedDB: false });
  const synced = new Promise((resolve) => client.once(ClientEvent.Sync, resolve));
  await client.startClient({ initialSyncLimit: 1 });
  await synced;
  return client;
}
`;

async function sessionOf(homeserver, account) {
  const { device_id: deviceId } = await account.request('GET', '/account/whoami');
  return { baseUrl: homeserver.url, userId: account.userId, accessToken: account.token, deviceId };
}

/** Runs in the page. */
async function showInPage({ session, roomId, crypto, ...options }) {
  const { connect, showBot } = await import('/client.js');
  const client = await connect(session, { crypto });
  await showBot(document.querySelector('main'), client.getRoom(roomId), options);
}

const test = base.extend({
  /** A folder in which the packed package is installed. */
  project: async ({}, use) => {
    const cwd = mkdtempSync(join(tmpdir(), 'embed-client-'));
    const npm = (...args) => execFileSync('npm', args, { cwd, encoding: 'utf8' }).trim();
    writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
    npm('install', '--offline', '--no-audit', `./${npm('pack', '--silent', join(DIST, 'embed'))}`);
    await use(cwd);
    rmSync(cwd, { recursive: true });
  },

  /** The URL of a page that has the example, bundled with matrix-js-sdk. */
  clientUrl: async ({ project }, use) => {
    const root = join(project, PACKAGE);
    const stdin = { contents: CLIENT, resolveDir: project };
    await build({ stdin, outfile: join(root, 'client.js'), nodePaths: [MODULES], bundle: true, format: 'esm' });
    const files = { ...CLIENT_FILES, [CRYPTO]: readFileSync(join(MODULES, '@matrix-org/matrix-sdk-crypto-wasm', CRYPTO)) };
    const server = await serveStatic({ root, files, headers: hostHeaders() });
    await use(server.url);
    await server.stop();
  },
});

test('the installed package has working types', ({ project }) => {
  writeFileSync(join(project, 'use.ts'), TYPED_USE);
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'];
  expect(execFileSync(join(MODULES, '.bin/tsc'), options, { cwd: project, encoding: 'utf8' })).toBe('');
});

test('a matrix-js-sdk client links Discord with the example', async ({ page, clientUrl, site, homeserver, discordOn }) => {
  const { bot, discord, user } = await discordOn(homeserver);
  const roomId = await user.createRoom({ preset: 'trusted_private_chat', is_direct: true, invite: [bot.mxid] });
  await expect.poll(() => bot.account.joinedRooms()).toEqual([roomId]);
  const session = await sessionOf(homeserver, user);
  async function open() {
    await page.goto(clientUrl);
    await page.evaluate(showInPage, { session, roomId, bot: discord, widgetOrigins: [site.widgets.url] });
  }

  await open();
  await expectStatus(page, 'disconnected');
  await action(widgetOf(page), 'login:qr').click();
  const payload = await expectQr(widgetOf(page), /discord/);
  await open();
  await expectQr(widgetOf(page), payload);
  await bot.control('scan');
  await expectStatus(page, 'connected');
  expect((await bot.truth()).commands.filter((command) => command.startsWith('login'))).toHaveLength(1);

  await user.invite(roomId, (await homeserver.register()).userId);
  await expect(page.getByRole('alert')).toContainText('someone else is in this chat');
  await expect(page.locator('iframe')).toHaveCount(0);
});

test('the example carries an encrypted DM in both directions', async ({ page, context, clientUrl, site, homeserver }) => {
  const [user, peer] = [await homeserver.register(), await homeserver.register()];
  const encryption = { type: 'm.room.encryption', content: { algorithm: 'm.megolm.v1.aes-sha2' } };
  const roomId = await user.createRoom({ preset: 'trusted_private_chat', invite: [peer.userId], initial_state: [encryption] });
  await peer.join(roomId);
  const peersPage = await context.newPage();
  await peersPage.goto(clientUrl);
  await peersPage.evaluate(async (session) => {
    const client = await (await import('/client.js')).connect(session, { crypto: true });
    client.on('Event.decrypted', (event) => {
      if (event.getContent().body === '!discord ping') client.sendNotice(event.getRoomId(), "You're not logged in");
    });
  }, await sessionOf(homeserver, peer));

  await page.goto(clientUrl);
  await page.bringToFront();
  const experience = { type: 'matrix-widget', url: site.widgetUrl('discord'), commandPrefix: '!discord' };
  const bot = { id: 'discord', mxid: peer.userId, name: 'Discord', experience };
  const session = await sessionOf(homeserver, user);
  await page.evaluate(showInPage, { session, roomId, crypto: true, bot, widgetOrigins: [site.widgets.url] });
  await expectStatus(page, 'disconnected');
  const stored = (await user.timeline(roomId)).filter((event) => event.state_key === undefined);
  expect(stored.map((event) => event.type)).toEqual(['m.room.encrypted', 'm.room.encrypted']);
});
