// Stands in for one hop of the provisioning API. The framework checks an OpenID token over federation and
// refuses loopback addresses, so this asks Synapse the same question and then vouches for the user with
// the shared secret. Every reply, CORS and refusals included, is the bridge's own.
import { once } from 'node:events';
import { createServer, request } from 'node:http';

/** Serves `bridge`'s provisioning API on a loopback port, to holders of OpenID tokens from `homeserver`. */
export async function startProvisioningProxy(homeserver, bridge) {
  /** Each request's `method`, `url` and `authorization`, as they arrived. */
  const seen = [];

  async function owner(authorization) {
    const token = authorization?.match(/^Bearer openid:(.+)$/)?.[1];
    if (!token) return undefined;
    const query = new URLSearchParams({ access_token: token });
    const response = await fetch(`${homeserver.url}/_matrix/federation/v1/openid/userinfo?${query}`);
    return (await response.json()).sub;
  }

  async function relay(incoming, outgoing) {
    const { method, url } = incoming;
    const headers = { ...incoming.headers };
    seen.push({ method, url, authorization: headers.authorization });
    const claimed = new URL(url, bridge.url).searchParams.get('user_id');
    if (claimed === (await owner(headers.authorization))) headers.authorization = `Bearer ${bridge.sharedSecret}`;
    const forwarded = request(bridge.url, { method, path: url, headers, agent: false }, (reply) => {
      reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    });
    forwarded.on('error', () => outgoing.destroy());
    outgoing.on('close', () => forwarded.destroy());
    incoming.pipe(forwarded);
  }

  const server = createServer((incoming, outgoing) => relay(incoming, outgoing).catch(() => outgoing.destroy()));
  const listen = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
  await listen(0);
  const { port } = server.address();
  return {
    url: `http://127.0.0.1:${port}`,
    seen,
    /** Closes the port, so that the API is unreachable. */
    async down() {
      if (!server.listening) return;
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
    up: () => listen(port),
  };
}
