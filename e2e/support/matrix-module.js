// host-matrix alone on an empty page, for what the host's screens would hide: counts and order.

/** Opens the page and loads the module as `globalThis.matrix`. */
export async function loadModule(page, site) {
  site.host.files['/empty.html'] = '<!doctype html><title>host-matrix</title>';
  await page.goto(site.url('/empty.html'));
  await page.evaluate(async (url) => {
    globalThis.matrix = await import(url);
    await globalThis.matrix.default();
  }, site.url('/matrix/index.js'));
}

/** Signs in there, and gives the ways to drive the session. */
export async function moduleSession(page, site, homeserver, user) {
  await loadModule(page, site);
  await page.evaluate(
    async (credentials) => void (globalThis.session = await globalThis.matrix.signIn(...credentials)),
    [homeserver.url, user.localpart, user.password],
  );
  return driver(page, site);
}

/** Takes the remembered session over in another tab. */
export async function restoredSession(page, site) {
  const session = driver(page, site);
  await session.reload();
  return session;
}

function driver(page, site) {
  return {
    async reload() {
      await loadModule(page, site);
      await page.evaluate(async () => void (globalThis.session = await globalThis.matrix.restore()));
    },
    /** Resolves to the room's id, or to `{ code }`. From then on, events are collected. */
    open: (mxid, encrypted) =>
      page.evaluate(
        async ([mxid, encrypted]) => {
          try {
            globalThis.dm = await globalThis.session.openDm(mxid, encrypted);
          } catch ({ code }) {
            return { code };
          }
          const heard = (globalThis.heard = { room: [], chat: [] });
          for (const port of ['room', 'chat']) globalThis.dm[port].subscribe((event) => heard[port].push(event));
          return globalThis.dm.room.roomId;
        },
        [mxid, encrypted],
      ),
    status: () => page.evaluate(() => globalThis.session.state.status),
    state: () => page.evaluate(() => globalThis.dm.state),
    heard: (port = 'room') => page.evaluate((port) => globalThis.heard[port], port),
    /** Calls a method of the widget's room. A rejection resolves to `{ code }`. */
    call: (method, ...args) =>
      page.evaluate(([method, args]) => globalThis.dm.room[method](...args).catch(({ code }) => ({ code })), [method, args]),
  };
}

export const text = (body) => ({ msgtype: 'm.text', body });

/** The bodies of the events that have one. */
export const bodies = (events) => events.map((event) => event.content.body).filter(Boolean);
