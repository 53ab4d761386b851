// The least of an OpenID Connect provider that Synapse accepts: one page that asks for a name.
import { generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const CLIENT_ID = 'synapse';
const PAGE = `<!doctype html><html lang="en"><title>Identity provider</title>
<form method="post"><label>Name <input name="name"></label><button>Continue</button></form></html>`;

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** Resolves to `{ config, stop }`, where `config` is an entry for Synapse's `oidc_providers`. */
export async function startOidcProvider() {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const grants = new Map();

  function idToken({ name, nonce }) {
    const now = Math.floor(Date.now() / 1000);
    const claims = { iss: url, aud: CLIENT_ID, sub: name, nonce, iat: now, exp: now + 600 };
    const signed = `${encode({ alg: 'RS256', kid: 'only' })}.${encode(claims)}`;
    return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, url);
    const form = new URLSearchParams(await text(request));
    const json = (body) => response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    if (pathname === '/authorize' && request.method === 'GET') {
      response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
    } else if (pathname === '/authorize') {
      const code = randomUUID();
      grants.set(code, { name: form.get('name'), nonce: query.get('nonce') });
      const answer = new URLSearchParams({ code, state: query.get('state') });
      response.writeHead(303, { location: `${query.get('redirect_uri')}?${answer}` }).end();
    } else if (pathname === '/token' && grants.has(form.get('code'))) {
      json({ token_type: 'Bearer', access_token: randomUUID(), id_token: idToken(grants.get(form.get('code'))) });
      grants.delete(form.get('code'));
    } else if (pathname === '/jwks') {
      json({ keys: [{ ...publicKey.export({ format: 'jwk' }), kid: 'only', alg: 'RS256', use: 'sig' }] });
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;

  return {
    config: {
      idp_id: 'test',
      idp_name: 'Test ID',
      issuer: url,
      discover: false,
      // Synapse otherwise insists on https endpoints. It still checks the token's signature.
      skip_verification: true,
      client_id: CLIENT_ID,
      client_secret: randomUUID(),
      authorization_endpoint: `${url}/authorize`,
      token_endpoint: `${url}/token`,
      jwks_uri: `${url}/jwks`,
      user_mapping_provider: { config: { localpart_template: '{{ user.sub }}' } },
    },
    stop() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
