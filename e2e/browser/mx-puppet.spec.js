// Bridges built on mx-puppet-bridge.
import { expect, test } from './bridge-widget.js';

const DETAILS = 'Link details (optional)';
const TOKEN = 'a-long-enough-token';

test('a token links, relinks and unlinks, and is taken out of the room', async ({ open }) => {
  const widget = await open('mx-puppet');
  await widget.expectStatus('disconnected');
  await widget.expectSound('puppet-start');
  await widget.click('login:link');
  await expect(widget.field(DETAILS)).toHaveAttribute('type', 'password');
  await widget.answer(DETAILS, TOKEN);
  await widget.expectStatus('connected');
  await expect(widget.account('1')).toContainText('GroupMe as alice1');
  await widget.expectSound('puppet-linked');

  await widget.click('relogin');
  await widget.answer(DETAILS, `${TOKEN}-2`);
  await expect.poll(() => widget.ran('relink')).toEqual([`relink 1 ${TOKEN}-2`]);
  await widget.click('logout');
  await widget.click('confirm');
  await widget.expectStatus('disconnected');
  await expect.poll(widget.inRoom).not.toContain(TOKEN);
  await widget.expectNoTrace(TOKEN);
});

test("a refusal is shown in the bridge's words", async ({ open }) => {
  const widget = await open('mx-puppet');
  await widget.click('login:link');
  await widget.answer(DETAILS, 'short');
  await expect(widget.screen.getByRole('alert')).toContainText('Invalid token');
  await widget.truth('accounts').toEqual([]);
});

test('a prompt survives a reload, and no probe is taken for its answer', async ({ open }) => {
  const widget = await open('mx-puppet');
  await widget.click('login:link');
  await widget.answer(DETAILS, 'alice@example.org');
  await expect(widget.screen).toContainText('code that was mailed');
  await widget.expectSound('puppet-prompt');
  await widget.host.reload();
  await widget.click('refresh');
  await widget.answer('Answer', '24680');
  await widget.expectStatus('connected');
  await widget.truth('answers').toEqual(['24680']);
  await widget.expectNoTrace('24680');
});

test('after a cancelled prompt nothing is sent until the bot has forgotten it', async ({ open }) => {
  const widget = await open('mx-puppet', { clock: true });
  await widget.click('login:link');
  await widget.answer(DETAILS, 'alice@example.org');
  await expect(widget.field('Answer')).toBeVisible();
  await widget.click('cancel');
  await expect(widget.frame.getByRole('timer')).toContainText('paused');
  await widget.click('refresh');
  await widget.expectSound('puppet-paused');
  await widget.sim.advance(70_000);
  await widget.later(70_000);
  await expect(widget.action('login:link')).toBeEnabled();
  await widget.expectStatus('disconnected');
  await widget.truth('answers').toEqual([]);
});

test('a list that comes in several messages is shown whole', async ({ open }) => {
  const widget = await open('mx-puppet', { controls: Array(200).fill('link') });
  await expect(widget.frame.locator('[data-account]')).toHaveCount(200);
});
