// The system's browsers, set up to reach nothing but loopback.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// wasm-bindgen-test starts Chromium from the same file.
const webdriver = JSON.parse(readFileSync(new URL('../webdriver.json', import.meta.url), 'utf8'));

function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function chromiumOptions() {
  return {
    executablePath: process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome'),
    args: webdriver['goog:chromeOptions'].args,
  };
}

export function firefoxOptions() {
  return {
    executablePath: process.env.FIREFOX ?? onPath('firefox-esr', 'firefox'),
    firefoxUserPrefs: {
      // Every name resolves to loopback, so Firefox's own services cannot leave the machine.
      'network.dns.forceResolve': '127.0.0.1',
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'network.trr.mode': 5,
    },
  };
}
