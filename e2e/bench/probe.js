// Runs first in every frame, and gives the benchmark its instruments as `window.probe`.
(() => {
  const now = () => performance.timeOrigin + performance.now();
  const probe = { now, shift: 0, timersFired: 0, timersPending: new Set(), memories: [] };
  window.probe = probe;
  if (window === top) return;

  /** Resolves to the time at which an element first matches and has been laid out. */
  probe.when = (selector) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(selector)?.getBoundingClientRect().width) return;
        observer.disconnect();
        resolve(now());
      });
      observer.observe(document, { subtree: true, childList: true, attributes: true });
    });

  // Ours, then the baseline's.
  probe
    .when('[data-status$="connected"], [role="status"]:is(.connected, .disconnected)')
    .then((time) => top.postMessage({ statusShown: time }, '*'));

  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) probe.shift += entry.value;
  }).observe({ type: 'layout-shift', buffered: true });

  for (const [set, clear] of [
    ['setTimeout', 'clearTimeout'],
    ['setInterval', 'clearInterval'],
    ['requestAnimationFrame', 'cancelAnimationFrame'],
  ]) {
    const [start, stop] = [window[set], window[clear]];
    window[set] = (callback, ...rest) => {
      const counted = (...args) => {
        probe.timersFired++;
        if (set !== 'setInterval') probe.timersPending.delete(set + id);
        callback(...args);
      };
      const id = start(counted, ...rest);
      probe.timersPending.add(set + id);
      return id;
    };
    window[clear] = (id) => {
      probe.timersPending.delete(set + id);
      stop(id);
    };
  }

  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = async (...args) => {
    const result = await instantiateStreaming(...args);
    probe.memories.push(result.instance.exports.memory);
    return result;
  };
})();
