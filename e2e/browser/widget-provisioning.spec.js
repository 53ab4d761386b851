// The widget's own HTTP calls, against a stand-in for the API. The live suite has the real one.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { action, expect, expectQr, expectSettled, problem, test as base } from './widget/fixtures.js';

const BASE = '/_matrix/provision/v3/';
const WHOAMI = { network: { displayname: 'Pigeon' }, login_flows: [{ id: 'qr', description: 'Scan' }], logins: [] };
const QR_STEP = { login_id: 'p', step_id: 's', txn_id: 't', type: 'display_and_wait', display_and_wait: { type: 'qr', data: 'pigeon://1' } };

const test = base.extend({
  /** Opens the widget on an API that answers by `routes`, and leaves any other call waiting. */
  withApi: async ({ bot, stockHost }, use) => {
    const calls = [];
    const server = createServer();
    await use(async (routes) => {
      server.on('request', (request, response) => {
        response.setHeaders(new Map([['access-control-allow-origin', '*'], ['access-control-allow-headers', 'authorization']]));
        if (request.method === 'OPTIONS') return response.end();
        const call = { method: request.method, path: request.url.split('?')[0].replace(BASE, ''), headers: request.headers };
        calls.push(call);
        response.on('close', () => (call.isClosed = true));
        const answer = routes[call.path];
        return typeof answer === 'function' ? answer(response) : answer && response.end(JSON.stringify(answer));
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const sim = await bot([], { kind: 'pigeon' });
      sim.room.openId = async () => ({ access_token: 'proof', token_type: 'Bearer', matrix_server_name: 'example.org', expires_in: 3600 });
      const params = { provisioningUrl: `http://127.0.0.1:${server.address().port}` };
      return { calls, ...(await stockHost({ widget: 'bridge', sim, params })) };
    });
    server.close().closeAllConnections();
  },
});

test('calls carry the OpenID token, the room stays empty, and cancel drops the waiting call', async ({ withApi }) => {
  const { frame, calls, sent } = await withApi({ whoami: WHOAMI, capabilities: {}, 'login/start/qr': QR_STEP, 'login/cancel/p': {} });
  await expectSettled(frame, 'disconnected');
  await action(frame, 'login:qr').click();
  await expectQr(frame, 'pigeon://1');
  const waiting = () => calls.find(({ path }) => path === 'login/step/p/s/display_and_wait');
  await expect.poll(waiting).toMatchObject({ method: 'POST' });
  await action(frame, 'cancel').click();
  await expect.poll(waiting).toMatchObject({ isClosed: true });
  await expectSettled(frame, 'disconnected');
  expect(new Set(calls.map(({ headers }) => headers.authorization))).toEqual(new Set(['Bearer openid:proof']));
  expect(sent).toEqual([]);
});

test('a redirect is not followed, and the bot is offered instead', async ({ withApi }) => {
  const redirect = (response) => response.writeHead(307, { location: `${BASE}elsewhere` }).end();
  const { frame, calls, sent } = await withApi({ whoami: redirect, elsewhere: WHOAMI });
  await action(problem(frame, 'api-unreachable'), 'use-bot').click();
  await expectSettled(frame, 'disconnected');
  expect(sent[0]).toMatch(/ list-logins$/);
  expect(calls.map(({ path }) => path)).not.toContain('elsewhere');
});
