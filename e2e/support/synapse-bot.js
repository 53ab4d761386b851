// One of bot-sim's bots behind a real account on the test homeserver.
import { setTimeout as sleep } from 'node:timers/promises';

import { startBot } from './bot-sim.js';
import { path } from './synapse-account.js';

/**
 * Registers the account and follows its sync. Each room it joins gets a simulated bot of its own.
 * Like a bridge with encryption off, it has no keys.
 *
 * @param {object} homeserver From `startSynapse`.
 * @param {string} kind A bot-sim kind, such as `discord`.
 * @param {{ joins?: boolean, controls?: string[] }} [options] With `joins` off, invitations wait for `accept`.
 */
export async function startSynapseBot(homeserver, kind, { joins = true, controls = [] } = {}) {
  const account = await homeserver.register();
  const stopping = new AbortController();
  const invitations = [];
  const sims = new Map();
  let newest;
  let failure;

  // A bridge outlives a restart of its homeserver.
  async function persistently(request) {
    for (;;) {
      try {
        return await request();
      } catch (error) {
        if (stopping.signal.aborted) return {};
        if (error.errcode) throw error;
        await sleep(200);
      }
    }
  }

  async function accept({ roomId, inviter } = invitations.at(-1)) {
    const sim = await startBot(kind, { roomId, userId: inviter, botMxid: account.userId, controls, invite: false });
    let transaction = 0;
    async function put(target, content) {
      const full = `${target}/${(transaction += 1)}`;
      return (await persistently(() => account.request('PUT', full, content))).event_id;
    }
    sim.relay({
      send: (type, content) => put(path`/rooms/${roomId}/send/${type}`, content),
      redact: (eventId) => put(path`/rooms/${roomId}/redact/${eventId}`, {}),
      leave: () => persistently(() => account.leave(roomId)),
    });
    await sims.get(roomId)?.stop();
    sims.set(roomId, sim);
    newest = sim;
    await persistently(() => account.join(roomId));
    await sim.invite();
  }

  async function follow() {
    let since = '';
    while (!stopping.signal.aborted) {
      const target = `/sync?timeout=30000${since && `&since=${since}`}`;
      const sync = await persistently(() => account.request('GET', target, undefined, stopping.signal));
      since = sync.next_batch;
      for (const [roomId, room] of Object.entries(sync.rooms?.invite ?? {})) {
        const invite = room.invite_state.events.findLast((event) => event.state_key === account.userId);
        invitations.push({ roomId, inviter: invite.sender, isDirect: invite.content.is_direct });
        if (joins) await accept();
      }
      for (const [roomId, room] of Object.entries(sync.rooms?.join ?? {})) {
        for (const event of room.timeline.events) {
          if (event.sender !== account.userId && event.state_key === undefined) {
            await sims.get(roomId)?.receive({ ...event, room_id: roomId });
          }
        }
      }
    }
  }

  const following = follow().catch((error) => (failure = error));
  return {
    account,
    mxid: account.userId,
    /** Every invitation so far, as `{ roomId, inviter, isDirect }`. */
    invitations,
    /** Joins the room of the newest invitation. */
    accept: () => accept(),
    /** These two reach the bot of the room joined last. */
    control: (control) => newest.control(control),
    truth: () => newest.truth(),
    async stop() {
      stopping.abort();
      await following;
      await Promise.all([...sims.values()].map((sim) => sim.stop()));
      if (failure) throw failure;
    },
  };
}
