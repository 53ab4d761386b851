// Served in place of host-matrix (see host-matrix/api.d.ts), so that a test can put the pages into
// any state at once. The live tests run the same pages on the real module.

const SESSION = 'vojo.session';
const failure = (code, extra) => Object.assign(new Error(`fake ${code}`), { code, ...extra });

function watched(state) {
  const listeners = new Set();
  return {
    get: () => state,
    set(change) {
      state = { ...state, ...change };
      for (const listener of listeners) listener(state);
    },
    watch(listener) {
      listeners.add(listener);
      listener(state);
      return () => listeners.delete(listener);
    },
  };
}

/** What a test reads and changes. `window.scene`, if set before the page loads, is where it starts. */
const fake = {
  userId: '@ann:example.org',
  server: { password: true, sso: [] },
  dmState: {},
  events: [],
  /** An error code for each call that is to fail. */
  failing: {},
  calls: [],
  listeners: new Set(),
  push(event) {
    const event_id = `$live${fake.events.length}`;
    const stamped = { type: 'm.room.message', event_id, origin_server_ts: Date.now(), ...event };
    fake.events.push(stamped);
    for (const listener of fake.listeners) listener({ room_id: '!dm', ...stamped });
    return stamped.event_id;
  },
  ...window.scene,
};
window.matrix = fake;

async function call(name, ...values) {
  fake.calls.push([name, ...values]);
  if (fake.failing[name]) throw failure(fake.failing[name], { retryAfterMs: 29_500 });
}

function makeDm(bot, start) {
  const calm = { others: [], encrypted: false, botCannotRead: false, encryptionForced: false };
  fake.dm = watched({ phase: 'ready', unreadable: 0, ...calm, ...start });
  const member = (id) => ({
    type: 'm.room.member',
    event_id: `$${id}`,
    room_id: '!dm',
    sender: id,
    state_key: id,
    origin_server_ts: 1,
    content: { membership: 'join' },
  });
  const room = {
    roomId: '!dm',
    userId: fake.userId,
    members: async () => [fake.userId, bot].map(member),
    send: (type, content) =>
      call('send', content.body).then(() => fake.push({ type, content, sender: fake.userId })),
    history: (limit) =>
      call('history', limit).then(() =>
        fake.events.slice(-limit).map((event) => ({ room_id: '!dm', ...event })).reverse(),
      ),
    subscribe(listener) {
      fake.listeners.add(listener);
      return () => fake.listeners.delete(listener);
    },
    redact: (redacts) =>
      call('redact', redacts).then(() => fake.push({ type: 'm.room.redaction', redacts, content: {} })),
    openId: () =>
      call('openId').then(() => ({
        access_token: 'proof',
        token_type: 'Bearer',
        matrix_server_name: 'example.org',
        expires_in: 3600,
      })),
  };
  return {
    room,
    chat: room,
    watch: fake.dm.watch,
    inviteAgain: () => call('inviteAgain').then(() => fake.dm.set({ phase: 'invited' })),
    removeOthers: () => call('removeOthers').then(() => fake.dm.set({ phase: 'ready', others: [] })),
    async media(content) {
      await call('media', content.url ?? content.file.url);
      const canvas = new OffscreenCanvas(120, 80);
      canvas.getContext('2d').fillRect(20, 20, 80, 40);
      return canvas.convertToBlob();
    },
  };
}

function makeSession() {
  localStorage.setItem(SESSION, 'fake');
  fake.session = watched({ status: 'online' });
  return {
    userId: fake.userId,
    serverUrl: location.origin,
    watch: fake.session.watch,
    retryNow: () => fake.session.set({ status: 'online' }),
    openDm: (bot, encrypted) => call('openDm', bot, encrypted).then(() => makeDm(bot, fake.dmState)),
    replaceDm: (bot, encrypted) =>
      call('replaceDm', bot, encrypted).then(() => makeDm(bot, { encrypted })),
    async signOut() {
      localStorage.removeItem(SESSION);
      return call('signOut').then(
        () => true,
        () => false,
      );
    },
  };
}

export default async function init() {}

export const discover = (address) =>
  call('discover', address).then(() => ({ url: location.origin, ...fake.server }));

export const signIn = (server, user, password) => call('signIn', user, password).then(makeSession);

export const startSso = (server, provider, returnTo) =>
  `${returnTo}?loginToken=token-of-${provider}&ssoState=state`;

export const finishSso = (token) => call('finishSso', token, location.search).then(makeSession);

export const restore = () =>
  call('restore').then(() => (localStorage.getItem(SESSION) ? makeSession() : null));
