// Runs one of bot-sim's bots, in its in-memory room, as a child process.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const target = process.env.CARGO_TARGET_DIR ?? fileURLToPath(new URL('../../target', import.meta.url));
const binary = path.join(target, 'debug', 'bot-sim');

/** A token that the simulated Discord accepts. */
export const discordToken = ['NDEyMzQ1Njc4OTAxMjM0NTY3', 'demo00', 'this-is-not-a-real-token-00'].join('.');

/**
 * Starts a bot. `kind` and the controls are bot-sim's: 'discord', 'telegram', …; 'scan', 'silent on', ….
 *
 * @param {string} kind
 * @param {{seed?: number, roomId?: string, userId?: string, botMxid?: string,
 *   controls?: string[], invite?: boolean}} [options] `controls` are
 *   applied before the bot is invited; with `invite: false` that is left to the caller.
 */
export async function startBot(kind, options = {}) {
  const { seed = 1, roomId = '', userId = '', botMxid = '', controls = [], invite = true } = options;
  const child = spawn(binary, [kind, String(seed), roomId, userId, botMxid], { stdio: ['pipe', 'pipe', 'inherit'] });
  await once(child, 'spawn').catch((cause) => {
    throw new Error(`cannot run ${binary}; build it with \`cargo build -p bot-sim\``, { cause });
  });

  const listeners = new Set();
  const waiting = [];
  let ahead = 0;
  let timer;
  let stopped = false;
  let relayed = Promise.resolve();
  const now = () => Date.now() + ahead;

  const closed = once(child, 'close');
  child.on('close', () => waiting.splice(0).forEach(({ reject }) => reject(new Error('bot-sim has exited'))));
  // A broken pipe is reported through the requests that go unanswered.
  child.stdin.on('error', () => {});

  createInterface({ input: child.stdout }).on('line', (line) => {
    const { events, deadline, result, error } = JSON.parse(line);
    const { resolve, reject } = waiting.shift();
    clearTimeout(timer);
    if (deadline !== null && !stopped) timer = setTimeout(() => request('tick'), deadline - now());
    for (const event of events) for (const listener of [...listeners]) listener(event);
    if (error) reject(new Error(error));
    else resolve(result);
  });

  function request(op, fields) {
    if (stopped) return Promise.reject(new Error('bot-sim has been stopped'));
    child.stdin.write(`${JSON.stringify({ now: now(), op, ...fields })}\n`);
    return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  }

  function subscribe(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  const config = await request('config');
  const sim = {
    botMxid: config.botMxid,
    /** The bot's default prefix, or null. */
    prefix: config.prefix,
    /** The `room` that `mountBot` takes. */
    room: {
      roomId: config.roomId,
      userId: config.userId,
      members: () => request('members'),
      history: (limit) => request('history', { limit }),
      send: (type, content) => request('send', { type, content }),
      redact: (eventId) => request('redact', { eventId }),
      subscribe,
    },
    now,
    invite: () => request('invite'),
    truth: () => request('truth'),
    /** Applies controls in order. */
    async control(...list) {
      for (const control of list) await request('control', { control });
    },
    /** Moves the room's clock on. */
    advance(ms) {
      ahead += ms;
      return request('tick');
    },
    /** Hands the bot an event from a real homeserver. The echoes of its own are left out. */
    async receive(event) {
      if (event.sender !== config.botMxid) await request('receive', { event });
    },
    /**
     * Repeats what the bot does on a real homeserver, in order. A failure surfaces in `stop`.
     *
     * @param {{send(type: string, content: object): Promise<string>,
     *   redact(eventId: string): Promise<unknown>, leave?(): Promise<unknown>}} server
     */
    relay(server) {
      const realIds = new Map();
      const real = (id) => realIds.get(id) ?? id;
      async function repeat({ type, content, event_id, redacts }) {
        if (type === 'm.room.redaction') return server.redact(real(redacts));
        if (type === 'm.room.member') return content.membership === 'leave' && server.leave?.();
        const relation = content['m.relates_to'];
        const edit = relation?.event_id && { 'm.relates_to': { ...relation, event_id: real(relation.event_id) } };
        return realIds.set(event_id, await server.send(type, { ...content, ...edit }));
      }
      return subscribe((event) => {
        if (event.sender !== config.botMxid) return;
        relayed = relayed.then(() => repeat(event));
        relayed.catch(() => {});
      });
    },
    async stop() {
      stopped = true;
      clearTimeout(timer);
      child.stdin.end();
      await closed;
      await relayed;
    },
  };
  await sim.control(...controls);
  if (invite) await sim.invite();
  return sim;
}
