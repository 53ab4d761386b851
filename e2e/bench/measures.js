// What is measured. Each function takes one sample from one subject.
import { randomBytes } from 'node:crypto';
import { LINKED, UNLINKED } from './subject.js';

// Ours, then the baseline's.
const QR_BUTTON = '[data-action="login:qr"], .command-card:has-text("QR code")';
const QR = '[data-qr], .auth-card-qr-frame svg';
const SETTLE_MS = 100;

export async function reopen({ open, page }) {
  return (await open(LINKED, () => page.waitForTimeout(SETTLE_MS))).untilStatus;
}

export async function qrLayout({ open, page }) {
  const { frame } = await open(UNLINKED);
  await frame.locator(QR_BUTTON).first().dispatchEvent('click');
  await page.waitForFunction(() => window.bot.heard.at(-1).endsWith('login-qr'));
  await frame.evaluate((selector) => void (window.laidOut = window.probe.when(selector)), QR);
  await page.waitForTimeout(SETTLE_MS);
  const sentAt = await page.evaluate(async (payload) => {
    const time = window.probe.now();
    await window.bot.say(payload, 'm.image');
    return time;
  }, `https://discordapp.com/ra/${randomBytes(32).toString('base64url')}`);
  return (await frame.evaluate(() => window.laidOut)) - sentAt;
}

/** Sends `thousands` bursts of notices, and returns the time until the last is acknowledged. */
async function notices(page, frame, thousands) {
  const { time, last } = await page.evaluate(async (thousands) => {
    const start = performance.now();
    const text = () => `Notice ${(window.noticeCount = (window.noticeCount ?? 0) + 1)} from the bridge.`;
    for (let burst = 0; burst < thousands; burst++) {
      await Promise.all(Array.from({ length: 1000 }, () => window.bot.say(text())));
    }
    return { time: performance.now() - start, last: `Notice ${window.noticeCount} from` };
  }, thousands);
  // An acknowledgement counts only if the notice was taken in.
  await frame.getByText(last).first().waitFor({ state: 'attached' });
  return time;
}

export async function flood({ open, page }) {
  const { frame } = await open(LINKED);
  return notices(page, frame, 1);
}

export async function coldOpen({ newTab }) {
  const { page, open } = await newTab();
  const devtools = await page.context().newCDPSession(page);
  const { untilStatus, frame } = await open(LINKED, async () => {
    const throughput = 1_600_000 / 8;
    await devtools.send('Network.enable');
    await devtools.send('Network.emulateNetworkConditions', {
      offline: false,
      latency: 150,
      downloadThroughput: throughput,
      uploadThroughput: throughput,
    });
    await devtools.send('Emulation.setCPUThrottlingRate', { rate: 4 });
  });
  await page.waitForTimeout(500);
  const { paintedAt, shift } = await frame.evaluate(() => ({
    paintedAt: performance.timeOrigin + performance.getEntriesByName('first-contentful-paint')[0].startTime,
    shift: window.probe.shift,
  }));
  const untilPaint = paintedAt - (await page.evaluate(() => window.openedAt));
  await page.context().close();
  return { untilPaint, untilStatus, shift };
}

/** What stays in memory after 10,000 and after 100,000 notices. The heap includes the host's. */
export async function memory({ open, page }) {
  const { frame } = await open(LINKED);
  const devtools = await page.context().newCDPSession(page);
  const samples = [];
  for (const thousands of [10, 90]) {
    await notices(page, frame, thousands);
    await devtools.send('HeapProfiler.collectGarbage');
    samples.push({
      wasm: await frame.evaluate(() => window.probe.memories[0].buffer.byteLength),
      heap: (await devtools.send('Runtime.getHeapUsage')).usedSize,
      nodes: (await devtools.send('Memory.getDOMCounters')).nodes,
    });
  }
  return samples;
}

/** Timers that fire in five idle seconds, and timers still set after them. */
export async function idleTimers({ open, page }) {
  const { frame } = await open(LINKED);
  await page.waitForTimeout(1000);
  const before = await frame.evaluate(() => window.probe.timersFired);
  await page.waitForTimeout(5000);
  return frame.evaluate(
    (before) => ({ fired: window.probe.timersFired - before, pending: window.probe.timersPending.size }),
    before,
  );
}
