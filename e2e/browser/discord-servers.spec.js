// The server panel.
import { action, expect, expectSettled, problem, test, withoutPings } from './widget/fixtures.js';

async function openPanel(bot, stockHost, count) {
  const sim = await bot([`guilds ${count}`, 'link']);
  const host = await stockHost({ sim });
  await expectSettled(host.frame, 'connected');
  await action(host.frame, 'guilds').click();
  await expect(host.frame.locator('[data-guild]')).toHaveCount(count);
  return { ...host, sim };
}

test('200 servers can be filtered, and their names stay text', async ({ bot, stockHost }) => {
  const { frame } = await openPanel(bot, stockHost, 200);
  const names = frame.locator('[data-guild] strong');
  await expect(names.getByText('Unnamed server')).toHaveCount(1);
  const filter = frame.getByRole('searchbox');
  await filter.pressSequentially('a (b');
  await expect(names).toHaveText(['A (B) - <i>c</i>']);
  await expect(filter).toBeFocused();
  await filter.fill('КНИЖ');
  await expect(names).toHaveText(['Книжный клуб']);
  await filter.fill('no such');
  await expect(frame.getByText('No server has that name')).toBeVisible();
  await action(frame, 'back').click();
  await expect(action(frame, 'guilds')).toBeFocused();
});

test('a server is bridged, changes mode and is unbridged, and listed again each time', async ({ bot, stockHost }) => {
  const { frame, sim, sent } = await openPanel(bot, stockHost, 6);
  const [first, second] = (await sim.truth()).guilds.map(({ id }) => id);
  const row = (id) => frame.locator(`[data-guild="${id}"]`);
  const expectMode = (id, words) => expect(row(id).locator('.state')).toHaveText(words);

  await action(row(first), 'bridge').click();
  await expectMode(first, 'Active channels');
  await action(row(second), 'modes').click();
  await action(row(second), 'mode:everything').click();
  await expectMode(second, 'All channels');
  await action(row(second), 'modes').click();
  await action(row(second), 'mode:existing').click();
  await expectMode(second, 'Existing rooms only');
  await action(row(first), 'unbridge').click();
  await expect(row(first)).toContainText('All its rooms in Matrix will be removed');
  await action(row(first), 'confirm').click();
  await expectMode(first, 'Not bridged');

  const list = '!discord guilds status';
  const changes = [`bridge ${first}`, `bridge ${second} --entire`, `bridging-mode ${second} if-portal-exists`, `unbridge ${first}`];
  expect(withoutPings(sent)).toEqual([list, ...changes.flatMap((change) => [`!discord guilds ${change}`, list])]);
});

test("a refusal is shown in the bridge's words, even after the new list", async ({ bot, stockHost }) => {
  const { frame, sim } = await openPanel(bot, stockHost, 3);
  await sim.control('guilds 0');
  await action(frame, 'bridge').first().click();
  await expect(frame.locator('[data-guild]')).toHaveCount(0);
  await expect(problem(frame, 'failed')).toContainText('guild not found');
});

test('an empty list says why it may be so', async ({ bot, stockHost }) => {
  const { frame, sim } = await openPanel(bot, stockHost, 0);
  await expect(frame.getByText('knows of no servers yet')).toBeVisible();
  await sim.control('guilds 2');
  await action(frame, 'guilds').click();
  await expect(frame.locator('[data-guild]')).toHaveCount(2);
});
