// One line for each distinct message of the bot. The script says what each is expected to mean.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

import { NETWORK } from '../../support/test-bridge.js';

const REPLY_TIMEOUT = 30_000;
const [, VERSION] = readFileSync(new URL('../go.mod', import.meta.url), 'utf8').match(/go\/mautrix (\S+)/);

export async function recordChat({ homeserver, bridges }, guest) {
  const lines = new Map();
  const user = await homeserver.register('ann');
  const open = (bridge, account, welcome) => openDm(bridge, account, lines, welcome);
  const first = ['welcome', { network: 'Testnet', management_room: true }];

  const dm = await open(bridges.testnet, user, first);
  await basics(dm);
  await phone(dm);
  await waits(dm, bridges.testnet, user.userId);
  await otherFlows(dm);
  await chats(dm);
  await states(dm, bridges.testnet);

  const another = ['welcome', { network: 'Testnet', management_room: false, prefix: '!testnet' }];
  const second = await open(bridges.testnet, user, another);
  await second.say('help', ['help', { prefix: '!testnet', management_room: false }]);
  await second.say('login phone', ['not_management_room', { prefix: '!testnet' }], NUMBER);
  await second.say('cancel', ['cancelled']);
  const reason = 'this bridge has not been configured to support encryption';
  await second.after('(an encrypted message)', () => user.send(second.roomId, 'm.room.encrypted', CIPHERTEXT), [
    'message_not_bridged',
    { reason },
  ]);

  const refused = await open(bridges.testnet, guest, first);
  await refused.say('list-logins', ['no_login_permission']);
  await refused.say('help', ['help', { prefix: '!testnet', management_room: true }]);

  const small = await open(bridges.small, user, first);
  const [, qr] = await small.say('login', TEXT, QR);
  await small.after('(scanned)', () => bridges.small.scan(user.userId, qr, '+12025550164'), success('+12025550164'));
  await small.say('login x', ['too_many_logins', { max: 1 }]);
  await small.say('help', ['help', { prefix: '!small', management_room: true }]);
  await small.say('search bo', ['search_unsupported']);
  await small.say('start-chat bob', ['resolve_unsupported']);
  return [...lines.values()];
}

/** Each expected reply is `[means, fields]`, where `fields` may be a function of the body. */
async function openDm(bridge, account, lines, welcome) {
  const roomId = await account.createRoom({ preset: 'trusted_private_chat', is_direct: true });
  let taken = 0;
  async function after(trigger, act, ...expected) {
    await act();
    const deadline = Date.now() + REPLY_TIMEOUT;
    let fresh = [];
    while (fresh.length < expected.length && Date.now() < deadline) {
      await sleep(200);
      const timeline = await account.timeline(roomId);
      fresh = timeline.filter((event) => event.sender === bridge.botMxid && event.type === 'm.room.message').slice(taken);
    }
    if (fresh.length !== expected.length) throw new Error(`After ${trigger}: ${JSON.stringify(fresh, null, 1)}`);
    taken += fresh.length;
    // Replies that race each other carry their start as a third item, and are matched by it.
    const start = (event) => expected.findIndex(([, , prefix]) => event.content.body.startsWith(prefix));
    if (expected.every((reply) => reply[2])) fresh.sort((a, b) => start(a) - start(b));
    fresh.forEach(({ content }, i) => {
      if (!lines.has(content.body)) lines.set(content.body, line(trigger, content, expected[i]));
    });
    return fresh.map(({ content }) => content.body);
  }
  const send = (text) => account.send(roomId, 'm.room.message', { msgtype: 'm.text', body: `${bridge.prefix} ${text}` });
  await after('(bot invited)', () => account.invite(roomId, bridge.botMxid), welcome);
  return { roomId, after, say: (text, ...expected) => after(text, () => send(text), ...expected) };
}

function line(trigger, content, [means, fields = {}]) {
  const { msgtype, body, 'm.new_content': edited, 'fi.mau.bridge_state': state } = content;
  return {
    bridge: 'test-bridge',
    version: `mautrix-go ${VERSION}`,
    trigger,
    msgtype,
    body,
    means,
    fields: typeof fields === 'function' ? fields(body) : fields,
    source: 'e2e/test-bridge',
    evidence: 'live',
    ...(edited && { edit: { rel_type: content['m.relates_to'].rel_type, new_body: edited.body } }),
    ...(state && { extra: { 'fi.mau.bridge_state': state } }),
  };
}

const CIPHERTEXT = { algorithm: 'm.megolm.v1.aes-sha2', ciphertext: 'AAAA', session_id: 'a', sender_key: 'b', device_id: 'C' };
const prompt = (name, more) => ['input_prompt', { name, ...more }];
const success = (name, id = name.slice(1)) => ['login_success', { name, id }];
const TEXT = ['instructions'];
const QR = ['qr', (data) => ({ data })];
const NUMBER = prompt('Phone number', { description: 'Include the country code with +' });
const CODE = prompt('Code', { description: 'The code was sent to the app on your phone' });
const COOKIES = ['cookies_prompt', { url: 'https://testnet.example/login' }];
const flowsIn = (body) => [...body.matchAll(/^\* `(.+)` - (.+)$/gm)].map(([, id, description]) => ({ id, description }));
const roomIn = (body) => decodeURIComponent(body.match(/matrix\.to\/#\/([^)?]+)/)[1]);

async function basics(dm) {
  await dm.say('help', ['help', { prefix: '!testnet', management_room: true }]);
  await dm.say('version', ['version', { name: 'test-bridge', version: 'v1.2.3' }]);
  await dm.say('ping', ['unknown_command']);
  await dm.say('list-logins', ['not_logged_in']);
  await dm.say('cancel', ['nothing_to_cancel']);
  await dm.say('search bo', ['login_required']);
  await dm.say('ping-matrix', ['double_puppet_off']);
  await dm.say('logout', ['usage', { command: 'logout', logins: [] }]);
  await dm.say('logout 999', ['login_not_found', { id: '999' }]);
  await dm.say('login', ['flow_list', (body) => ({ flows: flowsIn(body) })]);
  await dm.say('login sms', ['invalid_flow', (body) => ({ flow: 'sms', flows: flowsIn(body) })]);
}

async function phone(dm) {
  const failed = (reason) => ['submit_failed', { reason }];
  await dm.say('login phone', NUMBER);
  await dm.say('login qr', ['login_already_ongoing', { prefix: '!testnet' }]);
  await dm.say('020 7946 0958', ['invalid_value', { reason: 'phone number must start with +' }]);
  await dm.say(NETWORK.floodedNumber, failed('send code: rpc error code 420: FLOOD_WAIT (7200)'));
  await dm.say(`login phone ${NETWORK.invalidNumber}`, failed('send code: rpc error code 400: PHONE_NUMBER_INVALID'));
  await dm.say(`login phone ${NETWORK.twoFactorNumber}`, CODE);
  await dm.say(NETWORK.expiredCode, failed('failed to submit code: sign in: rpc error code 400: PHONE_CODE_EXPIRED'));
  await dm.say(`login phone ${NETWORK.twoFactorNumber}`, CODE);
  await dm.say('11111', ['code_incorrect'], prompt('Code'));
  await dm.say(NETWORK.code, ['password_needed'], prompt('Password'));
  await dm.say('wrong', ['password_incorrect'], prompt('Password'));
  await dm.say(NETWORK.password, success(NETWORK.twoFactorNumber));
  await dm.say('list-logins', ['login_list', { logins: [{ id: '12025550142', name: '+12025550142', state: 'CONNECTED' }] }]);
}

async function waits(dm, bridge, userId) {
  await dm.say('login qr', TEXT, QR);
  const [, qr] = await dm.after('(QR renewed)', () => bridge.refresh(userId), TEXT, ['qr_refresh', QR[1]]);
  await dm.after('(scanned)', () => bridge.scan(userId, qr, '+12025550161'), success('+12025550161'));
  await dm.say('login qr', TEXT, QR);
  await dm.say('ping', ['unknown_command']);
  const reason = 'Entering code or scanning QR timed out. Please try again.';
  await dm.after('(QR expired)', () => bridge.expire(userId), ['login_failed', { reason }]);
  await dm.say('login qr', TEXT, QR);
  await dm.say('cancel', ['cancelled', {}, 'Login cancelled'], ['login_failed', { reason: 'context canceled' }, 'Login failed']);
  await dm.say('login pairing +12025550162', TEXT, ['display_code', (body) => ({ code: body.slice(1, -1) })]);
  await dm.after('(code expired)', () => bridge.expire(userId), ['login_failed', { reason }]);
  await dm.say('login emoji', TEXT, ['display_emoji', { emoji: '🐿️' }]);
  await dm.after('(emoji expired)', () => bridge.expire(userId), ['login_failed', { reason }]);
  await dm.say('login approve', TEXT);
  await dm.after('(approved)', () => bridge.scan(userId, '', '+12025550163'), ['login_success']);
}

async function otherFlows(dm) {
  await dm.say('login bot', TEXT, prompt('Bot token'));
  await dm.say('1:wrong-token', ['submit_failed', { reason: 'token 1:wrong-token was refused' }]);
  await dm.say('login email', prompt('Email'));
  await dm.say('ann', ['invalid_value', { reason: 'invalid email' }]);
  await dm.say('ann@example.org', prompt('Password'));
  const options = ['Acme, Inc.', 'R&D - Berlin'];
  await dm.say(NETWORK.password, prompt('Workspace', { description: 'The workspace to connect', options }));
  await dm.say(options[1], ['login_success', { workspace: options[1], name: 'ann@example.org' }]);

  await dm.say('login cookies', TEXT, COOKIES);
  await dm.say('uid=1', ['cookies_unparsable', { reason: "invalid character 'u' looking for beginning of value" }]);
  await dm.say('{}', ['cookies_missing', { keys: ['session', 'uid'] }]);
  await dm.say('{"uid":"x1"}', ['invalid_cookie', { name: 'uid', value: 'x1', pattern: '^[0-9]*$' }]);
  await dm.say("curl 'https://testnet.example", ['curl_unparsable']);
  await dm.say('{"session":"stale","uid":"1"}', ['login_failed', { reason: 'The cookies are invalid or have expired' }]);
  await dm.say('login cookies', TEXT, COOKIES);
  const curl = `curl 'https://testnet.example/' -b 'session=${encodeURIComponent(NETWORK.session)}; uid=4200'`;
  await dm.say(curl, success('Ann (Cookie) Lee', '4200'));

  await dm.say('login passkey', ['webauthn_prompt', { url: 'https://testnet.example' }]);
  await dm.say('cancel', ['cancelled']);
  await dm.say('login captcha', TEXT, ['attachment', { filename: 'captcha.png' }], prompt('Captcha code'));
  await dm.say('cancel', ['cancelled']);
  await dm.say('login client', ['client_http_required']);
}

async function chats(dm) {
  const bob = { id: '5550001', name: 'Bob (work)' };
  const zoe = (body) => ({ id: '5550002', name: 'Zoë M', room_id: roomIn(body) });
  await dm.say('search bo', ['search_results', { results: [bob, { id: '5550003', name: 'Bo / Bobby - <b>B</b>' }] }]);
  await dm.say('search nobody', ['search_results', { results: [] }]);
  await dm.say('search 12025550161 work', ['search_results', { results: [bob] }]);
  await dm.say('resolve-identifier +12025550101', ['identifier_found', bob]);
  await dm.say('resolve-identifier nobody', ['identifier_not_found', { identifier: 'nobody' }]);
  const reason = 'invalid identifier: "two words" (must be a phone number, username or user ID)';
  await dm.say('resolve-identifier two words', ['resolve_failed', { reason }]);
  await dm.say('start-chat 12025550161 5550002', ['chat_created', zoe]);
  await dm.say('start-chat 12025550161 5550002', ['chat_exists', zoe]);
}

async function states(dm, bridge) {
  const befall = (id, fate, fields) => dm.after(`(${fate})`, () => bridge.befall(id, fate), ['bridge_state', fields]);
  const revoked = { state: 'BAD_CREDENTIALS', error: 'testnet-revoked', message: 'The session was ended from another device' };
  const broken = { state: 'UNKNOWN_ERROR', error: 'testnet-broken', message: 'The network sent something unexpected' };
  await befall('12025550161', 'revoke', { name: '+12025550161', ...revoked });
  await befall('device/12025550163', 'revoke', { id: 'device/12025550163', ...revoked });
  await befall('4200', 'break', { name: 'Ann (Cookie) Lee', ...broken });
  await befall('4200', 'restore', { name: 'Ann (Cookie) Lee', state: 'CONNECTED' });
  await bridge.befall('4200', 'drop');
  const logins = [
    { id: '12025550142', name: '+12025550142', state: 'CONNECTED' },
    { id: '12025550161', name: '+12025550161', state: 'BAD_CREDENTIALS' },
    { id: 'device/12025550163', name: '', state: 'BAD_CREDENTIALS' },
    { id: 'T02:ann@example.org', name: 'R&D - Berlin - ann@example.org', state: 'CONNECTED' },
    { id: '4200', name: 'Ann (Cookie) Lee', state: 'TRANSIENT_DISCONNECT' },
  ];
  const asListed = (body) => logins.toSorted((a, b) => body.indexOf(`\`${a.id}\``) - body.indexOf(`\`${b.id}\``));
  await dm.say('list-logins', ['login_list', (body) => ({ logins: asListed(body) })]);
  await dm.say('relogin 12025550161', ['flow_list', (body) => ({ relogin_id: '12025550161', flows: flowsIn(body) })]);
  await dm.say('relogin 12025550161 phone', CODE);
  const connected = ['bridge_state', { name: '+12025550161', state: 'CONNECTED' }, 'State update'];
  await dm.say(NETWORK.code, connected, [...success('+12025550161'), 'Successfully']);
  await dm.say('logout 4200', ['logged_out']);
}
