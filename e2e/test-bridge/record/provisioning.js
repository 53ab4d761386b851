// One line for each HTTP exchange with the provisioning API.
import { setTimeout as sleep } from 'node:timers/promises';

import { startProvisioningProxy } from '../../support/test-bridge-proxy.js';
import { NETWORK } from '../../support/test-bridge.js';

export async function recordProvisioning({ homeserver, bridges }, guest) {
  const lines = [];
  const user = await homeserver.register('bea');
  const proxies = [];
  async function connect(bridge, account) {
    const proxy = await startProvisioningProxy(homeserver, bridge);
    proxies.push(proxy);
    return client(proxy, account, lines);
  }
  try {
    const api = await connect(bridges.testnet, user);
    await refusals(api, await connect(bridges.testnet, guest));
    await forms(api);
    await waits(api, bridges.testnet, user.userId);
    await chats(api);
    await accounts(api, bridges.testnet);
    await smallBridge(await connect(bridges.small, user), bridges.small, user.userId);
  } finally {
    await Promise.all(proxies.map((proxy) => proxy.down()));
  }
  return lines;
}

/** An exchange with no name is made but not recorded. */
async function client(proxy, account, lines) {
  const openId = await account.request('POST', `/user/${account.userId}/openid/request_token`, {});
  async function call(name, method, route, { query, body, token = openId.access_token } = {}) {
    const path = `/_matrix/provision/v3/${route}?${new URLSearchParams({ user_id: account.userId, ...query })}`;
    const headers = token ? { authorization: `Bearer openid:${token}` } : {};
    const reply = await fetch(proxy.url + path, { method, headers, body: body && JSON.stringify(body) });
    const response = await reply.json();
    if (name) lines.push({ name, method, path, request: body ?? null, status: reply.status, response });
    return response;
  }
  return {
    get: (name, route, options) => call(name, 'GET', route, options),
    post: (name, route, options) => call(name, 'POST', route, options),
    start: (name, flow, query) => call(name, 'POST', `login/start/${flow}`, { query }),
    step: (name, { login_id, step_id, type, txn_id }, body) =>
      call(name, 'POST', `login/step/${login_id}/${step_id}/${type}`, { query: { txn_id }, body }),
  };
}

async function refusals(api, guest) {
  await api.get('whoami_no_accounts', 'whoami');
  await api.get('flows', 'login/flows');
  await api.get('capabilities', 'capabilities');
  await api.get('error_no_token', 'whoami', { token: null });
  await api.get('error_bad_token', 'whoami', { token: 'expired' });
  await guest.get('error_no_permission', 'whoami');
  await api.get('error_unknown_route', 'nothing');
  await api.get('error_not_logged_in', 'contacts');
  await api.start('error_unknown_flow', 'sms');
  await api.start('error_relogin_unknown_account', 'phone', { login_id: '999' });
}

async function forms(api) {
  const number = await api.start('step_phone', 'phone');
  const code = await api.step('step_code', number, { number: NETWORK.twoFactorNumber });
  await api.step('step_repeated_request', number, { number: NETWORK.twoFactorNumber });
  const again = await api.step('step_code_incorrect', code, { code: '11111' });
  await api.step('error_step_mismatch', { ...again, step_id: 'other' }, {});
  const password = await api.step('step_password', again, { code: NETWORK.code });
  const retry = await api.step('step_password_incorrect', password, { password: 'wrong' });
  await api.step('step_complete', retry, { password: NETWORK.password });
  await api.step('error_process_finished', retry, { password: NETWORK.password });

  await api.step('error_flood_wait', await api.start(null, 'phone'), { number: NETWORK.floodedNumber });
  await api.step('error_internal', await api.start(null, 'phone'), { number: NETWORK.invalidNumber });
  await api.step('error_echoes_secret', await api.start('step_token', 'bot'), { token: '1:wrong-token' });
  const email = await api.start('step_two_fields', 'email');
  const options = await api.step('step_options', email, { email: 'bea@example.org', password: NETWORK.password });
  await api.step('step_options_complete', options, { workspace: 'R&D - Berlin' });
  await api.step('error_cookies_refused', await api.start(null, 'cookies'), { session: 'stale', uid: '1' });
  const cookies = await api.start('step_cookies', 'cookies');
  await api.step('step_cookies_complete', cookies, { session: NETWORK.session, uid: '4100' });
  await api.start('step_webauthn', 'passkey');
  await api.start('step_attachment', 'captcha');
  await api.start('error_client_http', 'client');
}

async function waits(api, bridge, userId) {
  const after = async (name, step, act) => (await Promise.all([api.step(name, step), sleep(500).then(act)]))[0];
  const qr = await api.start('step_qr', 'qr');
  const next = await after('step_qr_refresh', qr, () => bridge.refresh(userId));
  await after('step_qr_complete', next, async () => {
    await api.step('step_qr_wait_repeated', next);
    await bridge.scan(userId, next.display_and_wait.data, '+12025550151');
  });
  await after('error_qr_expired', await api.start(null, 'qr'), () => bridge.expire(userId));
  const unwanted = await api.start(null, 'qr');
  await after('error_wait_cancelled', unwanted, () => api.post('cancel', `login/cancel/${unwanted.login_id}`));
  await api.post('error_cancel_unknown', `login/cancel/${unwanted.login_id}`);
  await api.step('step_display_code', await api.start(null, 'pairing'), { number: '+12025550152' });
  await api.start('step_emoji', 'emoji');
  const approval = await api.start('step_nothing', 'approve');
  await after('step_nothing_complete', approval, () => bridge.scan(userId, '', '+12025550153'));
}

async function chats(api) {
  const query = { login_id: '12025550151' };
  await api.get('contacts', 'contacts', { query });
  await api.post('search', 'search_users', { query, body: { query: 'bo' } });
  await api.post('search_empty', 'search_users', { query, body: { query: 'nobody' } });
  await api.get('resolve', 'resolve_identifier/%2B12025550101', { query });
  await api.get('error_identifier_not_found', 'resolve_identifier/nobody', { query });
  await api.get('error_identifier_invalid', 'resolve_identifier/two%20words', { query });
  await api.post('create_dm', 'create_dm/5550002', { query });
  await api.post('create_dm_existing', 'create_dm/5550002', { query });
}

async function accounts(api, bridge) {
  await bridge.befall('12025550151', 'revoke');
  await bridge.befall('4100', 'drop');
  await api.get('whoami', 'whoami');
  await api.get('logins', 'logins');
  const code = await api.start('step_relogin', 'phone', { login_id: '12025550151' });
  await api.step('step_relogin_complete', code, { code: NETWORK.code });
  await api.post('logout', 'logout/device%2F12025550153');
  await api.post('error_logout_unknown', 'logout/999');
}

async function smallBridge(api, bridge, userId) {
  await api.get('capabilities_none', 'capabilities');
  const qr = await api.start(null, 'qr');
  await bridge.scan(userId, qr.display_and_wait.data, '+12025550154');
  await api.step(null, qr);
  await api.start('error_too_many_logins', 'qr');
  await api.post('error_search_unsupported', 'search_users', { body: { query: 'bo' } });
}
