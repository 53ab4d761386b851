// Load this as a classic script, before the WebAssembly module. Most hosts ask for capabilities
// once, when the frame has loaded, and the module is not listening by then.
//
// It keeps what the host sends until the module takes over. If its script element has
// `data-capabilities` (separated by spaces, with `{roomId}` for the room), it also answers the
// host's request, so that the module may take longer than the host would wait.
(() => {
  const LIMIT = 1000;
  const declared = document.currentScript?.dataset.capabilities;
  /** @type {{event: MessageEvent, at: number, answered: boolean}[]} */
  const queue = [];

  /** @param {string} name */
  const param = (name) =>
    [location.search, location.hash.replace(/^#([^=?]*\?)?/, '')]
      .flatMap((part) => new URLSearchParams(part.replace(/\+/g, '%2B')).getAll(name))
      .find((value) => value && !value.startsWith('$'));

  /** @param {MessageEvent} event */
  const answer = ({ data, origin }) => {
    if (!declared || data?.action !== 'capabilities' || data.api !== 'toWidget' || data.response) return false;
    const roomId = param('roomId');
    if (!roomId || data.widgetId !== param('widgetId') || !`${param('parentUrl')}/`.startsWith(`${origin}/`)) {
      return false;
    }
    const capabilities = declared.trim().split(/\s+/).map((name) => name.replace('{roomId}', () => roomId));
    parent.postMessage({ ...data, response: { capabilities } }, origin);
    return true;
  };

  /** @param {MessageEvent} event */
  const keep = (event) => {
    if (event.source === parent && queue.length < LIMIT) {
      queue.push({ event, at: performance.now(), answered: answer(event) });
    }
  };

  addEventListener('message', keep);
  Object.assign(window, {
    takeEarlyWidgetMessages() {
      removeEventListener('message', keep);
      return queue.splice(0).map(({ event, at, answered }) => ({ event, answered, age: performance.now() - at }));
    },
  });
})();
