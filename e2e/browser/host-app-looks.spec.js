// What must hold on every screen: axe finds nothing, and nothing spills sideways.
import { expect, expectAccessible, test } from './host-app/fixtures.js';
import { tour } from './host-app/screens.js';

for (const [theme, locale, width] of [
  ['dark', 'ru-RU', 320],
  ['light', 'en-GB', 1280],
]) {
  test.describe(() => {
    test.use({ locale, viewport: { width, height: 720 } });

    test(`every screen is accessible and fits: ${theme}, ${locale}, ${width} px`, async ({ page, site, withServer }) => {
      test.slow();
      await tour({ page, site, withServer }, theme, async (screen) => {
        const root = page.locator('html');
        await expect(root).toHaveAttribute('lang', locale.slice(0, 2));
        await expect(root).toHaveAttribute('data-theme', theme);
        expect(await root.evaluate((root) => root.scrollWidth), screen).toBeLessThanOrEqual(width);
        await test.step(screen, () => expectAccessible(page));
      });
    });
  });
}
