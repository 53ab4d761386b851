// A file server on loopback that behaves as the recipes in deploy/ do.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, posix } from 'node:path';

const TYPES = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const ROUTE = /^([^.]*|\/bots\/[^/]+)$/;

function decodedPath(url) {
  try {
    return posix.normalize(decodeURIComponent(url.split('?')[0]));
  } catch {
    return undefined;
  }
}

const readIfThere = (file) => readFile(file).catch(() => undefined);

/**
 * Serves `root`, on a free port unless one is given.
 *
 * `files` maps a path to what is served in its place: a string, a Buffer, null for 404, or a
 * function giving one of those. It may be changed while the server runs, as may `headers`.
 * With `fallback`, the host's routes get that file. `encode` may compress a body, by
 * returning `{ body, encoding }`. `isAsset` tells which paths browsers may keep for ever.
 */
export async function serveStatic({
  root,
  port = 0,
  headers = {},
  files = {},
  fallback,
  encode,
  isAsset = (path) => path.includes('/assets/'),
}) {
  async function find(path) {
    if (Object.hasOwn(files, path)) {
      return typeof files[path] === 'function' ? files[path]() : files[path];
    }
    return root && readIfThere(join(root, path));
  }

  const server = createServer(async (request, response) => {
    let path = decodedPath(request.url);
    if (!path?.startsWith('/')) return void response.writeHead(400).end();
    const isRoute = fallback && ROUTE.test(path) && !path.endsWith('.wasm');
    if (path.endsWith('/')) path += 'index.html';
    let body = await find(path);
    if (body == null && isRoute) body = await find((path = fallback));
    if (body == null) return void response.writeHead(404, { 'Cache-Control': 'no-store' }).end();

    const encoded = encode?.(body, path);
    response.writeHead(200, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Cache-Control': isAsset(path) ? 'public, max-age=31536000, immutable' : 'no-cache',
      ...(encoded && { 'Content-Encoding': encoded.encoding }),
      ...headers,
    });
    response.end(encoded?.body ?? body);
  });
  await new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    files,
    headers,
    stop() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
