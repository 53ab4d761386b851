// Reads QR codes as a phone would: from pixels, with a reader that shares no code with ours.
import { expect } from '@playwright/test';
import jsQR from 'jsqr';
import { PNG } from 'pngjs';

/** The payload in a screenshot of a page or locator, or null. Light on dark does not count. */
export async function decodeQr(target) {
  const { data, width, height } = PNG.sync.read(await target.screenshot());
  const code = jsQR(new Uint8ClampedArray(data), width, height, { inversionAttempts: 'dontInvert' });
  return code?.data ?? null;
}

/** Waits until the widget in `frame` shows `expected`, a string or a pattern, and returns it. */
export async function expectQr(frame, expected = /./) {
  let payload;
  await expect(async () => {
    payload = await decodeQr(frame.locator('[data-qr]'));
    expect(payload).toEqual(expected instanceof RegExp ? expect.stringMatching(expected) : expected);
  }).toPass({ timeout: 60_000 });
  return payload;
}
