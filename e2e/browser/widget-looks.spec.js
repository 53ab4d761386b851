// Every screen is accessible and fits a small phone, and the keyboard alone is enough.
import { action, expect, expectAccessible, expectSettled, test } from './widget/fixtures.js';
import { tours } from './widget/screens.js';

const LOOKS = [
  { theme: 'dark', clientLanguage: 'ru', width: 320 },
  { theme: 'light', clientLanguage: 'en', width: 900 },
];

for (const [name, tour] of Object.entries(tours)) {
  for (const { width, ...look } of LOOKS) {
    test(`${name} is accessible and fits: ${look.theme}, ${look.clientLanguage}, ${width} px`, async ({ page, bot, stockHost }) => {
      await page.setViewportSize({ width, height: 900 });
      const open = async (widget, kind, controls, params) => {
        const sim = await bot(controls, { kind });
        return { sim, ...(await stockHost({ widget, sim, params: { ...look, ...params } })) };
      };
      await tour(open, async (screen) => {
        await expectAccessible(page);
        const root = page.frameLocator('iframe').locator('html');
        expect(await root.evaluate((html) => html.scrollWidth - html.clientWidth), screen).toBeLessThanOrEqual(0);
      });
    });
  }
}

test('the keyboard alone signs in and out, and the focus is never lost', async ({ page, bot, stockHost }) => {
  const sim = await bot();
  const { frame } = await stockHost({ sim });
  await expectSettled(frame, 'disconnected');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Tab', 'Enter');
  await expect(frame.locator('[data-qr]')).toBeVisible();
  await expect(frame.getByRole('heading', { name: 'Sign in with a QR code' })).toBeFocused();
  await sim.control('scan');
  await expectSettled(frame, 'connected');
  await expect(frame.getByRole('status')).toBeFocused();

  await press('Tab', 'Tab', 'Enter');
  await expect(action(frame, 'cancel')).toBeFocused();
  await expect(action(frame, 'cancel')).toHaveAccessibleDescription(/Log this account out\?/);
  await press('Enter');
  await expect(action(frame, 'logout')).toBeFocused();
  await press('Enter');
  await expect(action(frame, 'cancel')).toBeFocused();
  await press('Shift+Tab', 'Enter');
  await expectSettled(frame, 'disconnected');
  await expect(frame.getByRole('status')).toBeFocused();
});

test('the About dialog tells of access, revoking and source, and gives the focus back', async ({ page, bot, stockHost }) => {
  const { frame } = await stockHost({ sim: await bot() });
  await action(frame, 'about').click();
  const dialog = frame.getByRole('dialog', { name: 'About this bridge' });
  await expect(dialog.getByRole('heading', { level: 3 })).toHaveText(['What it can access', 'How to revoke it', 'Source code']);
  await expect(dialog.getByRole('link')).toHaveAttribute('href', 'https://github.com/mautrix/discord');
  await page.keyboard.press('Escape');
  await expect(dialog).toHaveCount(0);
  await expect(action(frame, 'about')).toBeFocused();
});
