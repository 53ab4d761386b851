// Runs before the first paint and before the module: the look of the last visit, and the pointer's type.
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
})();
