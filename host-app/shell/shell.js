// What must work without the module: the look of the last visit, hover styles, the crash page.
(() => {
  const root = document.documentElement;

  /** @returns {{ theme?: unknown, language?: unknown }} */
  const lastLook = () => {
    try {
      return JSON.parse(localStorage.getItem('vojo.look') ?? '{}') ?? {};
    } catch {
      return {};
    }
  };
  const { theme, language } = lastLook();
  root.dataset.theme = theme === 'light' ? 'light' : 'dark';
  root.lang = /^ru\b/i.test(String(language ?? navigator.language)) ? 'ru' : 'en';

  // Android WebViews claim hover on touch screens, so hover styles follow the last pointer.
  /** @param {PointerEvent} event */
  const notePointer = (event) => root.classList.toggle('hover', event.pointerType === 'mouse');
  addEventListener('pointerover', notePointer, { passive: true });

  // Removing the page also takes down a widget that nothing serves any more.
  const showCrash = () => {
    document.querySelector('.app')?.remove();
    document.querySelector('[data-crashed]')?.removeAttribute('hidden');
  };
  // Either module announces its panics. A trap, as when memory runs out, comes unannounced.
  addEventListener('vojo:crash', showCrash);
  addEventListener('error', ({ error }) => error instanceof WebAssembly.RuntimeError && showCrash());
})();
