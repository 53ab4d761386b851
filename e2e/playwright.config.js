import { defineConfig } from '@playwright/test';
import { chromiumOptions, firefoxOptions } from './support/browsers.js';

const chromium = { browserName: 'chromium', launchOptions: chromiumOptions() };

export default defineConfig({
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  workers: 1,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    actionTimeout: 30_000,
    locale: 'en-US',
    viewport: { width: 900, height: 900 },
    screenshot: 'only-on-failure',
  },
  projects: [
    { name: 'browser', testDir: 'browser', use: chromium },
    {
      // Over WebDriver BiDi. Playwright is pinned, as 1.66 sends a command that Firefox ESR lacks.
      name: 'firefox',
      testDir: 'browser',
      grep: /@firefox/,
      use: { browserName: 'firefox', channel: 'moz-firefox', launchOptions: firefoxOptions() },
    },
    {
      name: 'live',
      testDir: 'live',
      fullyParallel: false,
      timeout: 300_000,
      expect: { timeout: 60_000 },
      use: { ...chromium, actionTimeout: 60_000 },
    },
  ],
});
