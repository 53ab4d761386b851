// What the page needs before the module arrives, and after it has died.
(() => {
  const root = document.documentElement;

  const fragment = location.hash.slice(1).replace(/^[^=?]*\?/, '');
  const params = new URLSearchParams(`${location.search}&${fragment}`);
  /** A template variable that the client left unexpanded counts as absent. @param {string} name */
  const param = (name) => params.getAll(name).find((value) => /^[^$]/.test(value));
  root.dataset.theme = param('theme') ?? 'dark';
  root.lang = /^ru(?![a-z])/i.test(param('clientLanguage') ?? navigator.language) ? 'ru' : 'en';

  // Android WebViews claim `hover: hover` on touch screens, so hover styles follow the last pointer.
  addEventListener('pointerover', (event) => {
    root.dataset.pointer = event.pointerType;
  });

  // A panic, a stack overflow and a failed allocation all end as a trap, which no Rust code outlives.
  /** @param {unknown} error */
  const showCrash = (error) => {
    if (!(error instanceof WebAssembly.RuntimeError)) return;
    const message = document.querySelector('template')?.content.cloneNode(true);
    if (message) document.querySelector('main')?.replaceChildren(message);
  };
  addEventListener('error', (event) => showCrash(event.error));
  addEventListener('unhandledrejection', (event) => showCrash(event.reason));
})();
