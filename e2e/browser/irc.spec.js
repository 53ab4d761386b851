// The admin room of matrix-appservice-irc.
import { expect, test, withoutRedaction } from './bridge-widget.js';

const outcome = (widget, action) => widget.frame.locator(`[data-outcome="${action}"]`);

test('joining a channel connects, and the joined channels are listed', async ({ open }) => {
  const widget = await open('irc');
  await widget.expectStatus('disconnected');
  await widget.expectSound('irc-start');
  await widget.click('join');
  await widget.field('Key (optional)').fill('open-sesame');
  await widget.answer('Channel', '#tea');
  await widget.expectStatus('connected');
  await expect(widget.pill).toContainText('alice[m]');
  await expect(outcome(widget, 'join')).toBeVisible();
  await widget.expectSound('irc-join');
  await widget.answer('Channel', 'rust');
  await expect.poll(() => widget.ran('!join')).toHaveLength(2);
  await widget.click('back');
  await widget.click('channels');
  await expect(outcome(widget, 'channels').getByRole('listitem')).toHaveText(['#tea', '#rust']);
  await widget.expectSound('irc-channels');
  await widget.expectNoTrace('open-sesame');
});

test('a refused join is reported', async ({ open }) => {
  const widget = await open('irc', { controls: ['link', 'fail err_bannedfromchan'] });
  await widget.click('join');
  await widget.answer('Channel', '#secret');
  await expect(widget.screen.getByRole('alert')).toContainText('err_bannedfromchan');
  await expect(outcome(widget, 'join')).toHaveCount(0);
});

test('a nick with a space is not sent, a taken one is refused, a free one shows', async ({ open }) => {
  const widget = await open('irc', { controls: ['link'] });
  await widget.click('nick');
  await widget.answer('Nick', 'two words');
  await widget.expectProblem('bad-value');
  await widget.answer('Nick', 'bob');
  await expect(widget.screen.getByRole('alert')).toContainText('is taken');
  await widget.answer('Nick', 'al_ice');
  await expect(widget.pill).toContainText('al_ice');
  expect((await widget.ran('!nick')).join()).not.toContain('two words');
});

test('a password is stored, taken out of the room, and removed', async ({ open }) => {
  const password = 'a*b* c  d!';
  const widget = await open('irc', { controls: ['link'] });
  await widget.click('storepass');
  await expect(widget.field('Password')).toHaveAttribute('type', 'password');
  await widget.answer('Password', password);
  await expect(outcome(widget, 'storepass')).toBeVisible();
  expect((await widget.ran('!storepass'))[0].endsWith(` ${password}`)).toBe(true);
  await expect.poll(widget.inRoom).not.toContain(password);
  await widget.expectNoTrace(password);
  await widget.expectSound('irc-password');
  await widget.click('back');
  await widget.click('removepass');
  await expect(outcome(widget, 'removepass')).toBeVisible();
  expect(await widget.ran('!removepass')).toHaveLength(1);
});

test('a password that stays in the room is warned of, and never shown', async ({ open }) => {
  const widget = await open('irc', { controls: ['link'], approve: withoutRedaction });
  await widget.click('storepass');
  await widget.answer('Password', 'hunter two');
  await widget.expectProblem('exposed');
  await widget.host.reload();
  await widget.expectProblem('exposed');
  await widget.expectNoTrace('hunter two');
});

test('reconnect, a lost connection, and quit behind a confirmation', async ({ open }) => {
  const widget = await open('irc', { controls: ['link'] });
  await widget.expectStatus('connected');
  await widget.click('reconnect');
  await expect(outcome(widget, 'reconnect')).toBeVisible();
  await widget.click('back');
  await widget.expectStatus('connected');
  await widget.sim.control('drop');
  await expect(widget.pill).not.toHaveAttribute('data-status', 'connected');
  await widget.sim.control('recover');
  await widget.expectStatus('connected');

  await widget.click('quit');
  await expect(widget.screen).toContainText('every room');
  await widget.expectSound('irc-quit');
  expect(await widget.ran('!quit')).toEqual([]);
  await widget.click('confirm');
  await widget.expectStatus('disconnected');
  expect(await widget.ran('!quit')).toHaveLength(1);
});

test('a bridge with two networks asks which, and remembers it over a reload', async ({ open }) => {
  const widget = await open('irc', { controls: ['networks 2', 'link'] });
  await widget.expectProblem('needs-server');
  await widget.expectSound('irc-needs-server');
  await widget.click('remedy');
  await widget.answer('Server', 'irc.example.net');
  await widget.expectStatus('connected');
  await widget.host.reload();
  await widget.expectStatus('connected');
  await widget.click('channels');
  await expect(outcome(widget, 'channels')).toContainText('#tea-club');
});
