// What others install: the crates and the embed package, used from outside the checkout.
import { execFile } from 'node:child_process';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { hostHeaders } from '../support/headers.js';
import { DIST, ROOT } from '../support/site.js';
import { serveStatic } from '../support/static-server.js';
import { test as base, expect } from '../support/test.js';

const test = base.extend({
  scratch: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), 'vojo-scratch-'));
    await use(folder);
    await rm(folder, { recursive: true });
  },
});

function run(cwd, line, ...more) {
  const [program, ...args] = line.split(' ');
  return promisify(execFile)(program, [...args, ...more], { cwd });
}

test('the three libraries pass cargo package', async () => {
  test.slow();
  const crates = ['widget-api', 'bridge-protocol', 'host-driver'];
  const { stderr } = await run(ROOT, 'cargo package --allow-dirty', ...crates.map((name) => `--package=${name}`));
  for (const name of crates) expect(stderr).toContain(`Verifying ${name} `);
});

test('a new project builds the example widget with widget-api from git', async ({ scratch }) => {
  test.slow();
  const commit = (await run(ROOT, 'git rev-parse HEAD')).stdout.trim();
  await cp(join(ROOT, 'widget-api/examples/hello'), scratch, { recursive: true });
  const manifest = (await readFile(join(scratch, 'Cargo.toml'), 'utf8'))
    .replace('"hello-widget"', '"scratch-widget"')
    .replace('path = "../.."', `git = "${pathToFileURL(ROOT)}", rev = "${commit}"`);
  // With the same versions and profile, the other dependencies are already built.
  await writeFile(join(scratch, 'Cargo.toml'), `${manifest}\n[profile.dev]\ndebug = false\n`);
  await cp(join(ROOT, 'Cargo.lock'), join(scratch, 'Cargo.lock'));

  const { stdout } = await run(scratch, 'cargo build --target wasm32-unknown-unknown --message-format json');
  expect(stdout).toContain(`rev=${commit}`);
  const module = stdout.match(/"executable":"([^"]+scratch-widget\.wasm)"/)[1];
  expect(WebAssembly.validate(await readFile(module))).toBe(true);
});

test('the packed embed package installs and mounts a bot', async ({ page, site, scratch }) => {
  const { name, version } = JSON.parse(await readFile(join(DIST, 'embed/package.json'), 'utf8'));
  const tarball = join(DIST, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);
  await writeFile(join(scratch, 'package.json'), '{}');
  await run(scratch, 'npm install --offline --no-audit --no-fund', tarball);
  const resolve = `console.log(import.meta.resolve(${JSON.stringify(name)}))`;
  const entry = (await run(scratch, 'node --input-type=module --eval', resolve)).stdout.trim();

  const client = await serveStatic({
    root: scratch,
    headers: hostHeaders(),
    files: { '/index.html': '<!doctype html><title>Client</title><main></main>' },
  });
  await page.goto(client.url);
  await page.evaluate(
    async ({ path, url }) => {
      const [roomId, userId, mxid] = ['!room:example.org', '@ann:example.org', '@discordbot:example.org'];
      let count = 0;
      const event = (sender, type, content) =>
        ({ event_id: `$${++count}`, room_id: roomId, origin_server_ts: Date.now(), sender, type, content });
      let listener;
      const room = {
        roomId,
        userId,
        members: async () =>
          [userId, mxid].map((id) => ({ ...event(id, 'm.room.member', { membership: 'join' }), state_key: id })),
        history: async () => [],
        subscribe: (given) => ((listener = given), () => {}),
        async send(type, content) {
          const echo = event(userId, type, content);
          const reply = event(mxid, type, { msgtype: 'm.notice', body: "You're not logged in" });
          setTimeout(() => [echo, reply].forEach((event) => listener(event)));
          return echo.event_id;
        },
      };
      const bot = { id: 'discord', mxid, name: 'Discord', experience: { type: 'matrix-widget', url, commandPrefix: '!discord' } };
      const { mountBot } = await import(path);
      await mountBot(document.querySelector('main'), { bot, widgetOrigins: [new URL(url).origin], room });
    },
    { path: entry.slice(entry.indexOf('/node_modules/')), url: site.widgetUrl('discord') },
  );

  await expect(page.frameLocator('iframe').locator('[data-status]')).toHaveAttribute('data-status', 'disconnected');
  await client.stop();
});
