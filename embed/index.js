import init, { Mounted } from '#wasm';
import { noticeFor, texts } from './notice.js';

/** @type {Promise<unknown> | undefined} */
let loading;

/** Fetches the module once, or again after a failure. */
const load = () =>
  (loading ??= init().catch((cause) => {
    loading = undefined;
    throw new Error('the widget host could not load its WebAssembly module', { cause });
  }));

/** @type {typeof import('./index.js').mountBot} */
export async function mountBot(element, options) {
  if (element?.nodeType !== Node.ELEMENT_NODE) throw new TypeError('mountBot needs an element to mount in');
  const { bot, widgetOrigins, room, theme = 'dark', onStatus, askConsent } = options;
  let { language = navigator.language } = options;
  await load();

  /** @type {import('./index.js').Status} */
  let status = 'loading';
  /** @type {Element | undefined} */
  let notice;
  /** @type {Mounted | undefined} */
  let mounted;

  function showStatus() {
    notice?.remove();
    notice = mounted && !onStatus ? noticeFor(status, language, () => mounted?.retry()) : undefined;
    if (notice) element.prepend(notice);
  }

  // The client's callbacks run after the module has returned, so that they may use the view freely.
  mounted = new Mounted(element, {
    bot,
    widgetOrigins,
    room,
    theme,
    language,
    onStatus: (changed) =>
      queueMicrotask(() => {
        status = changed;
        showStatus();
        if (mounted) onStatus?.(changed);
      }),
    askConsent: () =>
      Promise.resolve().then(() => (askConsent ? askConsent() : confirm(`${bot.name}: ${texts(language).consent}`))),
  });

  return {
    setTheme: (name) => mounted?.setTheme(String(name)),
    setLanguage(tag) {
      language = String(tag);
      mounted?.setLanguage(language);
      showStatus();
    },
    retry: () => mounted?.retry(),
    unmount() {
      const leaving = mounted;
      mounted = undefined;
      leaving?.free();
      showStatus();
    },
  };
}
