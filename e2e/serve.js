// The development server behind `cargo xtask serve`.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hostHeaders, widgetHeaders } from './support/headers.js';
import { DIST, ROOT } from './support/site.js';
import { serveStatic } from './support/static-server.js';

const fromCheckout = (name) => () => readFile(join(ROOT, name)).catch(() => null);
// A developer may sign in to any homeserver, and try a widget in any client.
const ANYWHERE = 'http: https:';

try {
  await serveStatic({
    root: DIST,
    port: 8081,
    headers: widgetHeaders({ ancestors: `${ANYWHERE} vector:`, connect: ANYWHERE }),
  });
  await serveStatic({
    root: join(DIST, 'host'),
    port: 8080,
    headers: hostHeaders({ widgets: ANYWHERE, connect: ANYWHERE }),
    fallback: '/index.html',
    files: {
      '/config.json': fromCheckout('config.json'),
      '/config.local.json': fromCheckout('config.local.json'),
    },
  });
} catch (error) {
  if (error.code !== 'EADDRINUSE') throw error;
  console.error(`Port ${error.port} is in use. Stop the program that holds it, then try again.`);
  process.exit(1);
}

console.log('http://localhost:8080/bots');
// xtask holds the other end, so the server goes when xtask does, however that happens.
process.stdin.on('end', () => process.exit()).resume();
