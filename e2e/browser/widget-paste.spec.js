// A real paste, which typing into the field cannot stand in for.
import { action, expect, expectSettled, test } from './widget/fixtures.js';

test('cookies pasted one a line keep their lines inside the masked field', async ({ page, context, bot, stockHost }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const sim = await bot([], { kind: 'meta' });
  const { frame, sent } = await stockHost({ widget: 'bridge', sim });
  await action(frame, 'login:facebook').click();
  await expect(frame.getByLabel('Cookies')).toBeFocused();
  const cookies = JSON.parse((await sim.truth()).prompt.answer);
  const rows = Object.entries(cookies).map(([name, value]) => `${name}\t${value}\t.facebook.com\t/\tSession`);
  await page.evaluate((text) => navigator.clipboard.writeText(text), rows.join('\n'));
  await page.keyboard.press('ControlOrMeta+V');
  await page.keyboard.press('Enter');
  await expectSettled(frame, 'connected');
  const answer = sent.find((body) => body.includes('{'));
  expect(JSON.parse(answer.slice(answer.indexOf('{')))).toEqual(cookies);
});
