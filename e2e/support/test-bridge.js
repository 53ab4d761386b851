// Builds e2e/test-bridge and runs it as an application service of a fresh Synapse.
import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

import { freePort, startSynapse } from './synapse.js';

const START_TIMEOUT = 120_000;

/** What the made-up network accepts, as in test-bridge/flows.go. Any other number signs in by code alone. */
export const NETWORK = {
  twoFactorNumber: '+12025550142',
  floodedNumber: '+12025550129',
  invalidNumber: '+12025550100',
  code: '73914',
  expiredCode: '60606',
  password: ' a*b*_c  d!',
  token: '8100200:AAtest_token-Zq81vLw3XbT5mYc7Rk2HdN9pUe',
  session: 's3ss:10n/Kq7Vw',
};

/** Compiles the bridge into the cache, and gives the program's path. Go's own cache makes a repeat quick. */
export async function buildTestBridge() {
  const program = join(process.env.VOJO_CACHE ?? join(homedir(), '.cache', 'vojo-widgets'), 'test-bridge');
  const options = { cwd: join(import.meta.dirname, '..', 'test-bridge') };
  await promisify(execFile)('go', ['build', '-buildvcs=false', '-tags', 'goolm', '-o', program, '.'], options).catch((error) => {
    throw error.code === 'ENOENT' ? new Error('The test bridge needs Go 1.25 or later on PATH.') : error;
  });
  return program;
}

/**
 * @typedef {object} BridgeOptions
 * @property {string} [name] What the bot calls its network.
 * @property {string} [prefix] `!<id>` by default.
 * @property {string[]} [flows] The login flows on offer; all by default.
 * @property {boolean} [contacts] Whether it can search and start chats; true by default.
 * @property {boolean} [encryption] Off by default, as in the framework.
 * @property {number} [maxLogins] Per user; no limit by default.
 */

/**
 * Starts a homeserver with one bridge for each entry, whose bot is `@<id>bot`.
 * The users `@guest` (no logins) and `@blocked` (nothing) have fewer rights than everyone else.
 *
 * @param {Record<string, BridgeOptions>} wanted
 */
export async function startBridges(wanted) {
  const program = await buildTestBridge();
  const serverName = 'vojo.test';
  const port = await freePort();
  const bridges = {};
  for (const [id, options] of Object.entries(wanted)) {
    bridges[id] = await prepareBridge({ program, id, serverName, homeserverUrl: `http://127.0.0.1:${port}`, ...options });
  }
  const all = Object.values(bridges);
  let homeserver;
  async function stop() {
    await Promise.all(all.map((bridge) => bridge.stop()));
    await homeserver?.stop();
  }
  try {
    homeserver = await startSynapse({ serverName, port, appservices: all.map((bridge) => bridge.registration) });
    await Promise.all(all.map((bridge) => bridge.up()));
  } catch (error) {
    await stop();
    throw error;
  }
  return { homeserver, bridges, stop };
}

async function prepareBridge(options) {
  const { program, id, serverName, prefix = `!${id}` } = options;
  const folder = mkdtempSync(join(tmpdir(), 'vojo-bridge-'));
  const [port, controlPort] = [await freePort(), await freePort()];
  const url = `http://127.0.0.1:${port}`;
  const config = bridgeConfig({ ...options, prefix, url, port, controlPort });
  // JSON is YAML, and the framework fills in its defaults for whatever is left out.
  writeFileSync(join(folder, 'config.yaml'), JSON.stringify(config, null, 2));
  const logFile = join(folder, 'bridge.log');
  const log = () => readFileSync(logFile, 'utf8');

  let child;
  const kill = () => child?.kill('SIGKILL');
  const running = () => child?.exitCode === null && child.signalCode === null;
  process.on('exit', kill);

  async function up() {
    const output = openSync(logFile, 'w');
    child = spawn(program, ['--no-update'], { cwd: folder, stdio: ['ignore', output, output] });
    closeSync(output);
    const deadline = Date.now() + START_TIMEOUT;
    while (running() && Date.now() < deadline) {
      if (log().includes('Bridge started')) return;
      await sleep(100);
    }
    kill();
    throw new Error(`The bridge ${id} did not start:\n${log().slice(-4000)}`);
  }

  async function down() {
    if (!running()) return;
    const exited = once(child, 'exit');
    kill();
    await exited;
  }

  async function control(route, order) {
    const response = await fetch(`http://127.0.0.1:${controlPort}/${route}`, { method: 'POST', body: JSON.stringify(order) });
    if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
  }

  return {
    url,
    prefix,
    botMxid: `@${id}bot:${serverName}`,
    registration: registration(config, serverName),
    /** Lets its holder act as any user of the provisioning API: never for a browser. */
    sharedSecret: config.provisioning.shared_secret,
    log,
    up,
    /** Kills the process, as a crash would, and keeps its data. */
    down,
    async stop() {
      await down();
      process.off('exit', kill);
      rmSync(folder, { recursive: true, force: true });
    },
    /** The phone with this number accepts the QR payload, code or emoji. Fails unless `data` is the current one. */
    scan: (user, data, number) => control('scan', { user, data, number }),
    /** Replaces the user's QR code. */
    refresh: (user) => control('refresh', { user }),
    /** Ends the user's wait with a time-out. */
    expire: (user) => control('expire', { user }),
    /** Changes an account's state: `revoke`, `break`, `drop` or `restore`. */
    befall: (account, fate) => control(fate, { account }),
  };
}

function bridgeConfig(options) {
  const { id, serverName, homeserverUrl, prefix, url, port, controlPort } = options;
  const { name = 'Testnet', flows = [], contacts = true, encryption = false, maxLogins = 0 } = options;
  const secret = () => randomBytes(24).toString('hex');
  const user = { send_events: true, commands: true, login: true, double_puppet: true, max_logins: maxLogins };
  return {
    network: { name, flows, contacts, control_port: controlPort },
    bridge: {
      command_prefix: prefix,
      personal_filtering_spaces: false,
      permissions: { [serverName]: user, [`@guest:${serverName}`]: 'commands', [`@blocked:${serverName}`]: 'block' },
    },
    database: { type: 'sqlite3-fk-wal', uri: 'file:bridge.db?_txlock=immediate' },
    homeserver: { address: homeserverUrl, domain: serverName },
    appservice: {
      id,
      address: url,
      hostname: '127.0.0.1',
      port,
      bot: { username: `${id}bot`, displayname: `${name} bridge bot` },
      username_template: `${id}_{{.}}`,
      as_token: secret(),
      hs_token: secret(),
    },
    // The framework checks an OpenID token over federation, and tests stay on loopback.
    provisioning: { shared_secret: secret(), allow_matrix_auth: false },
    double_puppet: { servers: {}, secrets: {} },
    encryption: { allow: encryption, pickle_key: secret() },
    logging: { min_level: 'info', writers: [{ type: 'stdout', format: 'pretty' }] },
  };
}

function registration({ appservice: { id, address, as_token, hs_token } }, serverName) {
  return {
    id,
    url: address,
    as_token,
    hs_token,
    sender_localpart: `${id}-service`,
    rate_limited: false,
    namespaces: { users: [{ exclusive: true, regex: `^@${id}(bot|_.*):${serverName.replaceAll('.', '\\.')}$` }] },
  };
}
