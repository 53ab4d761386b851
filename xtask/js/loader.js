// Starts a page's WebAssembly module, in place of Trunk's inline script, which a strict
// Content-Security-Policy refuses. The page provides a shell marked `data-loading` and a hidden
// message marked `data-load-error`, with a button marked `data-reload`.
import init from '#wasm';

const PATIENCE_MS = 20_000;

/** @param {boolean} failed */
function showFailure(failed) {
  for (const shell of document.querySelectorAll('[data-loading]')) {
    shell.toggleAttribute('hidden', failed);
  }
  for (const message of document.querySelectorAll('[data-load-error]')) {
    message.toggleAttribute('hidden', !failed);
  }
}

document.addEventListener('click', ({ target }) => {
  if (target instanceof Element && target.closest('[data-reload]')) location.reload();
});

let isLate = false;
const timer = setTimeout(() => {
  isLate = true;
  showFailure(true);
}, PATIENCE_MS);

try {
  await init();
  if (isLate) showFailure(false);
} catch (error) {
  showFailure(true);
  console.error(error);
} finally {
  clearTimeout(timer);
}
