// An account on the test homeserver, driven over the client API: a test's own view of the truth.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

/** A path with every interpolated value escaped. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

async function call(url, token, method, target, body, signal) {
  const full = target.startsWith('/_') ? target : `/_matrix/client/v3${target}`;
  for (;;) {
    const response = await fetch(url + full, {
      method,
      signal,
      headers: token ? { authorization: `Bearer ${token}` } : {},
      body: body === undefined || body instanceof Blob ? body : JSON.stringify(body),
    });
    const answer = await response.json();
    if (response.ok) return answer;
    if (response.status !== 429) {
      throw Object.assign(new Error(`${method} ${target}: ${answer.errcode} ${answer.error}`), answer);
    }
    await sleep(answer.retry_after_ms);
  }
}

/** Registers an account and signs it in. */
export async function register(url, localpart) {
  const password = `pw ${randomUUID()}`;
  const auth = { type: 'm.login.dummy' };
  const created = await call(url, null, 'POST', '/register', { username: localpart, password, auth });
  return { ...account(url, created.user_id, created.access_token), localpart, password };
}

/** The account behind an access token. */
export function account(url, userId, token) {
  /** `target` is under /_matrix/client/v3, unless it starts with `/_`. It waits out a 429. */
  const request = (method, target, body, signal) => call(url, token, method, target, body, signal);
  return {
    userId,
    token,
    request,
    async send(roomId, type, content) {
      return (await request('PUT', path`/rooms/${roomId}/send/${type}/${randomUUID()}`, content)).event_id;
    },
    async redact(roomId, eventId) {
      return (await request('PUT', path`/rooms/${roomId}/redact/${eventId}/${randomUUID()}`, {})).event_id;
    },
    createRoom: async (options = {}) => (await request('POST', '/createRoom', options)).room_id,
    invite: (roomId, invitee) => request('POST', path`/rooms/${roomId}/invite`, { user_id: invitee }),
    join: (roomId) => request('POST', path`/rooms/${roomId}/join`, {}),
    leave: (roomId, reason) => request('POST', path`/rooms/${roomId}/leave`, { reason }),
    joinedRooms: async () => (await request('GET', '/joined_rooms')).joined_rooms,
    state: (roomId) => request('GET', path`/rooms/${roomId}/state`),
    /** The room's events as the server holds them, oldest first. */
    async timeline(roomId) {
      return (await request('GET', path`/rooms/${roomId}/messages?dir=f&limit=1000`)).chunk;
    },
    /** The content of m.direct. */
    direct: () =>
      request('GET', path`/user/${userId}/account_data/m.direct`).catch((error) => {
        if (error.errcode === 'M_NOT_FOUND') return {};
        throw error;
      }),
    setDirect: (content) => request('PUT', path`/user/${userId}/account_data/m.direct`, content),
  };
}
