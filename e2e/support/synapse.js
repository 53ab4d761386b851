// A real Synapse on loopback, with SQLite in a temporary folder and no federation.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { register } from './synapse-account.js';

const START_TIMEOUT = 180_000;
const UNLIMITED = { per_second: 10_000, burst_count: 10_000 };

/** A loopback port that is free now. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  await once(server, 'close');
  return port;
}

/**
 * Starts a homeserver and resolves once it answers.
 *
 * @param {object} [options]
 * @param {string} [options.serverName] Never looked up.
 * @param {number} [options.port] For when something else must know the URL first.
 * @param {object[]} [options.appservices] Registrations, as objects.
 * @param {object} [options.config] Laid over homeserver.yaml. Rate limits are off unless set here.
 */
export async function startSynapse({ serverName = 'vojo.test', port, appservices = [], config = {} } = {}) {
  const python = findPython();
  const folder = mkdtempSync(join(tmpdir(), 'vojo-synapse-'));
  port ??= await freePort();
  const url = `http://127.0.0.1:${port}`;
  const logFile = join(folder, 'synapse.log');
  const base = baseConfig({ folder, serverName, port, url, appservices });
  const log = () => readFileSync(logFile, 'utf8');
  let child;
  const kill = () => child?.kill('SIGKILL');
  process.on('exit', kill);

  const running = () => child?.exitCode === null && child.signalCode === null;

  async function up(changes = {}) {
    const file = writeJson(folder, 'homeserver.yaml', { ...base, ...config, ...changes });
    const output = openSync(logFile, 'a');
    child = spawn(python, ['-m', 'synapse.app.homeserver', '-c', file], {
      cwd: folder,
      env: { ...process.env, no_proxy: '*', NO_PROXY: '*' },
      stdio: ['ignore', output, output],
    });
    closeSync(output);
    const deadline = Date.now() + START_TIMEOUT;
    while (running() && Date.now() < deadline) {
      const response = await fetch(`${url}/_matrix/client/versions`).catch(() => null);
      if (response?.ok) return;
      await sleep(100);
    }
    kill();
    throw new Error(`Synapse did not start:\n${log().slice(-4000)}`);
  }

  async function down() {
    if (!running()) return;
    const exited = once(child, 'exit');
    child.kill('SIGTERM');
    const impatience = setTimeout(kill, 10_000);
    await exited;
    clearTimeout(impatience);
  }

  async function stop() {
    await down();
    process.off('exit', kill);
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    await up();
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    url,
    serverName,
    /** Warnings and errors so far. */
    log,
    /** A new account, with this localpart or a random one. */
    register: (localpart = `user-${randomBytes(4).toString('hex')}`) => register(url, localpart),
    /** Stops the process and keeps its data. */
    down,
    /** Starts it again on the same port, optionally with changed settings. */
    up,
    async restart(changes) {
      await down();
      await up(changes);
    },
    /** Stops it for good and deletes its data. */
    stop,
  };
}

function findPython() {
  const cache = process.env.VOJO_CACHE ?? join(homedir(), '.cache', 'vojo-widgets');
  const python = join(cache, 'synapse', 'bin', 'python');
  if (!existsSync(python)) throw new Error(`No Synapse at ${python}: \`cargo xtask live\` installs it.`);
  return python;
}

// JSON is YAML, so Synapse reads these files as they are.
function writeJson(folder, name, value) {
  const file = join(folder, name);
  writeFileSync(file, JSON.stringify(value, null, 2));
  return file;
}

function baseConfig({ folder, serverName, port, url, appservices }) {
  const secret = () => randomBytes(32).toString('base64').replace(/=+$/, '');
  return {
    server_name: serverName,
    public_baseurl: `${url}/`,
    listeners: [
      // `openid` answers only the check of an OpenID token, not federation.
      { port, bind_addresses: ['127.0.0.1'], type: 'http', resources: [{ names: ['client', 'openid'] }] },
    ],
    database: { name: 'sqlite3', args: { database: join(folder, 'homeserver.db') } },
    media_store_path: join(folder, 'media'),
    log_config: writeJson(folder, 'log.yaml', {
      version: 1,
      handlers: { console: { class: 'logging.StreamHandler' } },
      root: { level: 'WARNING', handlers: ['console'] },
    }),
    signing_key: `ed25519 a_test ${secret()}`,
    macaroon_secret_key: secret(),
    form_secret: secret(),
    report_stats: false,
    trusted_key_servers: [],
    federation_domain_whitelist: [],
    presence: { enabled: false },
    enable_registration: true,
    enable_registration_without_verification: true,
    bcrypt_rounds: 4,
    app_service_config_files: appservices.map((entry, i) => writeJson(folder, `appservice-${i}.yaml`, entry)),
    rc_message: UNLIMITED,
    rc_registration: UNLIMITED,
    rc_room_creation: UNLIMITED,
    rc_media_create: UNLIMITED,
    rc_login: { address: UNLIMITED, account: UNLIMITED, failed_attempts: UNLIMITED },
    rc_joins: { local: UNLIMITED, remote: UNLIMITED },
    rc_joins_per_room: UNLIMITED,
    rc_invites: { per_room: UNLIMITED, per_user: UNLIMITED, per_issuer: UNLIMITED },
  };
}
