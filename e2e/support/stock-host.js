// A widget inside the stock matrix-widget-api package's host, on a room that lives in the test.
import { fileURLToPath } from 'node:url';
import { readFileSync } from 'node:fs';
import { serveStatic } from './static-server.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
let hostsOpened = 0;

export function serveStockHost() {
  const library = readFileSync(here('../node_modules/matrix-widget-api/dist/api.min.js'));
  return serveStatic({ root: here('stock-host'), files: { '/matrix-widget-api.js': library } });
}

/** The URL that a host gives a widget. A parameter set to undefined is left out. */
export function widgetUrl(url, params) {
  const given = Object.entries(params).filter(([, value]) => value != null);
  return `${url}?${given.map((pair) => pair.map(encodeURIComponent).join('=')).join('&')}`;
}

/** As hosts with a strict policy do, leaves a widget nothing of a message but its text. */
function stripped(event) {
  const strip = (content) => {
    const kept = Object.entries(content).filter(
      ([key]) => !['format', 'formatted_body', 'url', 'file', 'info'].includes(key),
    );
    return Object.fromEntries(kept.map(([key, value]) => [key, key === 'm.new_content' ? strip(value) : value]));
  };
  return { ...event, content: strip(event.content) };
}

/**
 * Opens the host page and embeds the widget at `url`.
 *
 * Give `sim` (from bot-sim.js) or `room` (the embed API's object, such as `scriptedRoom()`).
 * `approve(requested)` plays the permission dialog, and may take its time. `historyLimit` is how
 * many events the host has in memory. With `strip: false` events pass whole, as in Element.
 */
export async function openStockHost({
  page,
  hostUrl,
  url,
  sim,
  room = sim.room,
  params = {},
  widgetId = 'widget-1',
  waitForIframeLoad = true,
  approve = (requested) => requested,
  historyLimit = 1000,
  strip = true,
}) {
  const pass = strip ? stripped : (event) => event;
  const sent = [];
  const dialogs = [];
  const methods = {
    approve(requested) {
      dialogs.push(requested);
      return approve(requested);
    },
    send(type, content) {
      sent.push(content.body);
      return room.send(type, content);
    },
    history: async () => (await room.history(historyLimit)).map(pass),
    members: () => room.members(),
    redact: (eventId) => room.redact(eventId),
    openId: () => room.openId(),
  };
  const binding = `callRoom${++hostsOpened}`;
  await page.exposeFunction(binding, async (name, args) => methods[name](...args));

  const { roomId, userId } = room;
  const src = widgetUrl(url, {
    widgetId,
    parentUrl: `${hostUrl}/`,
    roomId,
    userId,
    botMxid: sim?.botMxid ?? room.botMxid,
    commandPrefix: sim ? sim.prefix : '!discord',
    ...params,
  });
  let isMounted = false;
  async function mount() {
    isMounted = false;
    await page.goto(`${hostUrl}/`);
    await page.evaluate(
      ({ binding, names, ids, ...options }) => {
        const calls = names.map((name) => [name, (...args) => window[binding](name, args)]);
        window.mountWidget({ ...options, room: { ...ids, ...Object.fromEntries(calls) } });
      },
      { binding, names: Object.keys(methods), ids: { roomId, userId }, url: src, widgetId, waitForIframeLoad },
    );
    isMounted = true;
  }

  // A widget that is loading or gone acknowledges nothing, which a host shrugs off.
  const feed = (event) =>
    page.evaluate((event) => {
      window.api.feedEvent(event).catch(() => {});
      if (event.state_key !== undefined) window.api.feedStateUpdate(event).catch(() => {});
    }, pass(event));
  let feeding = Promise.resolve();
  const disconnect = room.subscribe((event) => {
    feeding = feeding.then(() => isMounted && feed(event)).catch(() => {});
  });
  await mount();

  return {
    /** The widget, for locators. */
    frame: page.frameLocator('iframe'),
    /** The widget's Frame, for `evaluate`. */
    window: async () => (await page.locator('iframe').elementHandle()).contentFrame(),
    src,
    /** The bodies of the messages that the widget sent. */
    sent,
    /** The capabilities asked for, one list per permission dialog. */
    dialogs,
    /** Hands the widget an event that is not in the room, such as a duplicate. */
    feed,
    setTheme: (name) => page.evaluate((name) => window.api.updateTheme({ name }), name),
    setLanguage: (language) => page.evaluate((language) => window.api.updateLanguage(language), language),
    /** Reloads the whole page. */
    reload: mount,
    /** Reloads the iframe alone. */
    reloadFrame: () =>
      page.locator('iframe').evaluate(
        (iframe, src) =>
          new Promise((resolve) => {
            iframe.addEventListener('load', () => resolve(), { once: true });
            iframe.src = src;
          }),
        src,
      ),
    disconnect,
  };
}
