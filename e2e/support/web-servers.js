// The archive unpacked outside the checkout, and real Caddy or nginx running its recipes.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmod, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { DIST } from './site.js';
import { freePort } from './synapse.js';

const run = promisify(execFile);

/** Unpacks what `cargo xtask package` made, into a new folder unless one is given. */
export async function unpackArchive(folder) {
  folder ??= await mkdtemp(join(tmpdir(), 'vojo-deploy-'));
  await chmod(folder, 0o755);
  await run('tar', ['-xzf', join(DIST, 'vojo-widgets.tar.gz'), '-C', folder]);
  return { folder, root: join(folder, 'vojo-widgets') };
}

const substitute = (text, pairs) => pairs.reduce((result, [from, to]) => result.replaceAll(from, to), text);

// Each recipe gets the replacements that an operator makes, and a frame that keeps the server
// on loopback and its files in the folder. Caddy speaks HTTP, as it would ask for a certificate.
const SERVERS = {
  caddy: {
    scheme: 'http',
    async command({ folder, root, names }) {
      const recipe = substitute(await readFile(join(root, 'deploy/Caddyfile'), 'utf8'), names);
      const config = join(folder, 'Caddyfile');
      await writeFile(config, `{\n\tadmin off\n\tauto_https off\n\tdefault_bind 127.0.0.1\n}\n\n${recipe}`);
      return ['caddy', 'run', '--adapter', 'caddyfile', '--config', config];
    },
  },

  nginx: {
    scheme: 'https',
    async command({ folder, root, names, ports }) {
      await run('openssl', [
        ...'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1'.split(' '),
        ...['-keyout', join(folder, 'privkey.pem'), '-out', join(folder, 'fullchain.pem')],
      ]);
      const recipe = substitute(await readFile(join(root, 'deploy/nginx.conf'), 'utf8'), names)
        .replace('listen 443', `listen 127.0.0.1:${ports.widgets}`)
        .replace('listen 443', `listen 127.0.0.1:${ports.host}`)
        .replaceAll(/\/etc\/letsencrypt\/live\/[^/]+/g, folder);
      const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
      const config = join(folder, 'nginx.conf');
      await writeFile(
        config,
        `include /etc/nginx/modules-enabled/*.conf;
        daemon off; pid ${folder}/nginx.pid; events {}
        http {
          include /etc/nginx/mime.types;
          access_log off;
          ${temporary.map((name) => `${name}_temp_path ${folder}/${name};`).join('\n')}
          ${recipe}
        }`,
      );
      return ['nginx', '-e', 'stderr', '-c', config];
    },
  },
};

function isListening(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(() => true, () => false)
    .finally(() => socket.destroy());
}

export async function startWebServer(name, { folder, root }, homeserverUrl) {
  const { scheme, command } = SERVERS[name];
  const ports = { host: await freePort(), widgets: await freePort() };
  const [hostUrl, widgetsUrl] = [ports.host, ports.widgets].map((port) => `${scheme}://127.0.0.1:${port}`);
  const names = [
    ['https://bots.example.org', hostUrl],
    ['https://widgets.vojo.chat', widgetsUrl],
    ['https://matrix.example.org', homeserverUrl],
    ['/srv/vojo-widgets', root],
  ];

  const [program, ...args] = await command({ folder, root, names, ports });
  const env = { ...process.env, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  await once(child, 'spawn');
  const closed = once(child, 'close');
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const stop = () => (child.kill(), closed);

  const deadline = Date.now() + 60_000;
  while (!((await isListening(ports.host)) && (await isListening(ports.widgets)))) {
    if (child.exitCode !== null || Date.now() > deadline) {
      await stop();
      throw new Error(`${name} did not start:\n${log}`);
    }
    await sleep(100);
  }

  return {
    hostUrl,
    widgetsUrl,
    /** Puts the example catalog in place, for this bot. */
    async writeCatalog(botMxid) {
      const example = await readFile(join(root, 'deploy/config.example.json'), 'utf8');
      const catalog = substitute(example, [...names, ['@discordbot:example.org', botMxid]]);
      await writeFile(join(root, 'dist/host/config.json'), catalog);
    },
    stop,
  };
}
