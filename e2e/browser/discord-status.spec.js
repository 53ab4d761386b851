// The pill never lies, and a bot that is silent or refuses is explained.
import {
  LINKED, UNLINKED, action, expect, expectSettled, expectStatus, pingingRoom, problem, scriptedRoom, test,
} from './widget/fixtures.js';

const returnToTab = async (host) =>
  (await host.window()).evaluate(() => document.dispatchEvent(new Event('visibilitychange')));

test('each answer to ping has its own words', async ({ stockHost }) => {
  const room = pingingRoom();
  const { frame } = await stockHost({ room });
  await expectSettled(frame, 'disconnected');
  for (const [reply, status, words] of [
    ["You're logged in as @**mira** (`1`)", 'connected', 'Connected as __mira__'],
    ['You have a Discord token stored, but are not connected for some reason 🤔', 'degraded', 'Linked, but not connected'],
    ["You're logged in, but the Discord connection seems to be dead 💥", 'degraded', 'Connection lost'],
    [UNLINKED, 'disconnected', 'Not linked'],
  ]) {
    room.status = reply;
    await action(frame, 'refresh').click();
    await expect(frame.getByRole('status')).toHaveText(words);
    await expectSettled(frame, status);
  }
});

test('a status from history shows at once, with its age, until the bot confirms it', async ({ stockHost }) => {
  const room = scriptedRoom();
  room.say(LINKED, { origin_server_ts: Date.now() - 3 * 3_600_000 });
  const { frame } = await stockHost({ room });
  await expectStatus(frame, 'connected');
  await expect(frame.getByText('As of 3 h ago, not confirmed yet')).toBeVisible();
  await expect.poll(() => room.sent).toEqual(['!discord ping']);
  room.say(UNLINKED);
  await expectSettled(frame, 'disconnected');
  await expect(frame.getByText(/^Last checked \d+:\d\d\s[AP]M$/)).toBeVisible();
});

test('short history concludes nothing: the bot is asked', async ({ stockHost }) => {
  const room = scriptedRoom();
  room.say(LINKED);
  for (let n = 0; n < 29; n++) room.say(`Chatter ${n}`);
  const { frame } = await stockHost({ room, historyLimit: 2 });
  await expect(frame.getByRole('log')).toContainText('ping');
  await expectStatus(frame, 'checking');
  room.say(LINKED);
  await expectSettled(frame, 'connected');
});

test('a silent revocation is found on return to the tab, by one probe', async ({ page, bot, stockHost }) => {
  await page.clock.install();
  const sim = await bot(['link']);
  const host = await stockHost({ sim });
  await expectSettled(host.frame, 'connected');
  const checked = await host.frame.getByText('Last checked').innerText();
  await sim.control('revoke');
  await page.clock.fastForward(300_000);
  await sim.advance(300_000);
  for (let n = 0; n < 3; n++) await returnToTab(host);
  await expectSettled(host.frame, 'disconnected');
  await returnToTab(host);
  await expect(host.frame.getByText('Last checked')).not.toHaveText(checked);
  expect(host.sent).toEqual(['!discord ping', '!discord ping']);
});

test('30 seconds of silence is unreachable; a retry asks again, and a late reply counts', async ({ page, stockHost }) => {
  await page.clock.install();
  const room = scriptedRoom();
  const { frame } = await stockHost({ room });
  await expect(frame.getByRole('log')).toContainText('ping');
  await expectStatus(frame, 'checking');
  await page.clock.fastForward(30_000);
  await expectStatus(frame, 'unreachable');
  await expect(problem(frame, 'no-reply')).toContainText(/down.*permission.*commandPrefix/);
  await action(frame, 'retry').click();
  await expect.poll(() => room.sent).toEqual(['!discord ping', '!discord ping']);
  await page.clock.fastForward(30_000);
  await expectStatus(frame, 'unreachable');
  room.say(LINKED);
  await expectSettled(frame, 'connected');
  await expect(frame.getByRole('alert')).toHaveCount(0);
});

test('a wrong prefix is named, and the account is not shown as unlinked', async ({ bot, stockHost }) => {
  const { frame } = await stockHost({ sim: await bot(['link']), params: { commandPrefix: '!dc' } });
  await expect(problem(frame, 'wrong-prefix')).toContainText(/!dc.*commandPrefix/);
  await expect(frame.locator('[data-status="disconnected"], [data-action="login:qr"]')).toHaveCount(0);
});

test('a bot that has not joined gets a hint for the administrator, and then recovers', async ({ page, bot, stockHost }) => {
  await page.clock.install();
  const sim = await bot(['silent on']);
  const { frame } = await stockHost({ sim });
  await expect(frame.getByRole('log').or(frame.getByRole('alert')).first()).toBeVisible();
  await page.clock.fastForward(30_000);
  await sim.advance(30_000);
  await expect(problem(frame, 'bot-not-joined')).toContainText(`administrator to check that the bridge is running and that its bot is ${sim.botMxid}`);
  await sim.control('silent off');
  await expectSettled(frame, 'disconnected');
});

test('the reason stays on screen when the bot refuses the user and leaves', async ({ bot, stockHost }) => {
  const { frame, reload } = await stockHost({ sim: await bot(['permitted off']) });
  await expect(problem(frame, 'not-allowed')).toContainText('not whitelisted');
  await reload();
  await expect(problem(frame, 'not-allowed')).toContainText('not whitelisted');
  await expectStatus(frame, 'unreachable');
});

test('a bridge that cannot read the encrypted chat is named as that', async ({ bot, stockHost }) => {
  const { frame } = await stockHost({ sim: await bot(['encrypted on']) });
  await expect(problem(frame, 'cannot-decrypt')).toContainText('encrypted');
  await expectStatus(frame, 'unreachable');
});

test("a send that the client refuses is reported in the client's words", async ({ stockHost }) => {
  const room = { ...scriptedRoom(), send: () => Promise.reject(new Error('offline')) };
  const { frame } = await stockHost({ room });
  await expect(problem(frame, 'send-failed')).toContainText('could not send');
  await expectStatus(frame, 'unreachable');
});

test("another member's words change nothing", async ({ stockHost }) => {
  const room = pingingRoom();
  const { frame } = await stockHost({ room });
  await expectSettled(frame, 'disconnected');
  room.say(LINKED, { sender: '@eve:example.org' });
  room.say('the end');
  await expect(frame.getByRole('log')).toContainText('the end');
  await expect(frame.getByRole('log')).not.toContainText('mira');
  await expectStatus(frame, 'disconnected');
});
