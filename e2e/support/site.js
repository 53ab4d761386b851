// The built product on two origins, as it is deployed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hostHeaders, widgetHeaders } from './headers.js';
import { serveStatic } from './static-server.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DIST = join(ROOT, 'dist');

/** The repository's config.json, with its widgets moved to `origin`. */
export function demoConfig(origin) {
  const text = readFileSync(join(ROOT, 'config.json'), 'utf8');
  return JSON.parse(text.replaceAll('http://localhost:8081', origin));
}

export async function startSite() {
  const widgets = await serveStatic({ root: DIST, headers: widgetHeaders() });
  const host = await serveStatic({
    root: join(DIST, 'host'),
    headers: hostHeaders(),
    fallback: '/index.html',
    files: { '/config.json': () => JSON.stringify(demoConfig(widgets.url)) },
  });
  return {
    host,
    widgets,
    url: (path = '/') => host.url + path,
    widgetUrl: (name) => `${widgets.url}/${name}/index.html`,
    demoConfig: () => demoConfig(widgets.url),
    /** Bytes and text are served as they are. An object gets `widgetOrigins` unless it has them. */
    setConfig(config) {
      const isRaw = config === null || typeof config === 'string' || Buffer.isBuffer(config);
      host.files['/config.json'] = isRaw
        ? config
        : JSON.stringify({ widgetOrigins: [widgets.url], ...config });
    },
    stop: () => Promise.all([host.stop(), widgets.stop()]),
  };
}
