// Messages that neither end of the widget protocol may act on.
import { expect } from './test.js';

/** Runs in the sender's window. Spoils a good request in each way, and gives the error replies. */
async function sendSpoiled({ good, toParent }) {
  const target = toParent ? parent : frames[0];
  const cyclic = {};
  cyclic.self = cyclic;
  const repeat = (times, wrap) => Array.from({ length: times }).reduce(wrap, 'x'.repeat(50));
  const extras = {
    surrogate: 'a\ud800',
    cyclic,
    deep: repeat(200, (inner) => [inner]),
    oversize: 'x'.repeat(5 * 2 ** 20),
    shared: repeat(40, (inner) => [inner, inner]),
    binary: new Uint8Array(2 ** 20),
  };
  const spoiled = Object.entries(extras).map(([name, extra]) => [name, { ...good.data, extra }]);
  spoiled.push(['mistyped', { ...good.data, content: 5 }]);

  const unanswerable = [null, 7, 'text', [], cyclic, { ...good, requestId: 7 }, { ...good, requestId: 'x', widgetId: 'other' }];
  for (const message of unanswerable) target.postMessage(message, '*');
  const errors = {};
  for (const [requestId, data] of spoiled) {
    const reply = new Promise((resolve) => {
      addEventListener('message', (event) => event.data?.requestId === requestId && resolve(event.data));
    });
    target.postMessage({ ...good, requestId, data }, '*');
    errors[requestId] = (await reply).response.error?.message;
  }
  return errors;
}

/** Sends spoiled copies of a `send_event` request from a page to its iframe, or the other way. */
export async function expectSpoiledRefused(sender, good) {
  expect(await sender.evaluate(sendSpoiled, { good, toParent: good.api === 'fromWidget' })).toEqual({
    surrogate: expect.stringContaining('lone surrogate'),
    cyclic: expect.stringContaining('cyclic'),
    deep: expect.stringContaining('64 levels'),
    oversize: expect.stringContaining('4 MiB'),
    shared: expect.stringContaining('4 MiB'),
    binary: expect.stringContaining('not JSON'),
    mistyped: expect.any(String),
  });
}

/** Adds a second iframe to the page, from which a well-formed request is posted to the right window. */
export async function sendFromAnotherFrame(page, server, good) {
  server.files['/bystander.html'] = '<!doctype html><title>Bystander</title>';
  const iframe = await page.evaluateHandle(async (src) => {
    const iframe = Object.assign(document.createElement('iframe'), { src });
    await new Promise((resolve) => (document.body.appendChild(iframe).onload = resolve));
    return iframe;
  }, `${server.url}/bystander.html`);
  const frame = await iframe.contentFrame();
  await frame.evaluate((good) => {
    (good.api === 'fromWidget' ? parent : parent.frames[0]).postMessage({ ...good, requestId: 'bystander' }, '*');
  }, good);
}
