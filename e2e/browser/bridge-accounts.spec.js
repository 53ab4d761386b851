// Several bridgev2 accounts, their health, and a bot that is silent or refuses.
import { expect, test } from './bridge-widget.js';

const ALICE = '7012345678';
const SECOND = '412345678';
const say = (sim, body) => sim.room.send('m.room.message', { msgtype: 'm.text', body });

test('of two accounts, the one with bad credentials signs in again and is never logged out', async ({ open }) => {
  const widget = await open('telegram', { controls: ['link', 'link', 'two-factor off'] });
  await widget.expectStatus('connected');
  await widget.sim.control('revoke');
  await widget.expectStatus('degraded');
  await expect(widget.account(ALICE)).toHaveAttribute('data-health', 'connected');
  await expect(widget.account(SECOND)).toHaveAttribute('data-health', 'signed-out');
  await widget.expectSound('accounts-degraded');

  await widget.click('relogin', widget.account(SECOND));
  await widget.click('login:phone');
  await widget.answer('Code', '24680');
  await widget.expectStatus('connected');
  await expect(widget.frame.locator('[data-health="connected"]')).toHaveCount(2);
  expect(await widget.ran('relogin')).toContain(`relogin ${SECOND} phone`);
  expect(await widget.ran('logout')).toEqual([]);
});

test('a second account is added, and one is logged out after a confirmation', async ({ open }) => {
  const widget = await open('telegram', { controls: ['link', 'two-factor off'] });
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('scan');
  await expect(widget.account(SECOND)).toContainText('+447700900123');

  await widget.click('logout', widget.account(ALICE));
  await widget.expectSound('accounts-logout');
  await widget.click('cancel', widget.account(ALICE));
  await widget.click('logout', widget.account(SECOND));
  await widget.action('confirm', widget.account(SECOND)).dblclick();
  await expect(widget.account(SECOND)).toHaveCount(0);
  await widget.expectStatus('connected');
  expect(await widget.ran('logout')).toEqual([`logout ${SECOND}`]);
});

test('bad credentials just after a success ask for a new sign-in, and start none', async ({ open }) => {
  const widget = await open('signal');
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('scan', 'revoke');
  await widget.expectStatus('degraded');
  await expect(widget.screen).toContainText('You have been logged out of Signal');
  await widget.host.reload();
  await widget.expectStatus('degraded');
  await widget.truth('secrets').toHaveLength(1);

  await widget.click('relogin');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await expect(widget.screen).not.toContainText('You have been logged out');
});

test('a notice finds a nameless account, and one of two with the same name', async ({ open }) => {
  const widget = await open('gmessages', { controls: ['link', 'name Twin', 'link', 'name Twin', 'link'] });
  await widget.expectStatus('connected');
  for (const lost of [1, 2, 3]) {
    await widget.sim.control('revoke');
    const { id } = (await widget.sim.truth()).accounts.at(-lost);
    await expect(widget.account(id)).toHaveAttribute('data-health', 'signed-out');
    await expect(widget.frame.locator('[data-health="signed-out"]')).toHaveCount(lost);
  }
});

test('a lost connection shows on a check, and its recovery too', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link'], clock: true });
  const row = widget.account('447700900456');
  await widget.expectStatus('connected');
  await widget.sim.control('drop');
  await widget.click('refresh');
  await expect(row).toHaveAttribute('data-health', 'dropped');
  await widget.later(180_000);
  await expect(row).toContainText('client disconnected');
  await widget.sim.control('recover');
  await widget.expectStatus('connected');
});

test('an account that is still connecting is checked again without a click', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link', 'state CONNECTING'], clock: true });
  const row = widget.account('447700900456');
  await expect(row).toHaveAttribute('data-health', 'connecting');
  await expect(widget.action('login:qr')).toBeEnabled();
  await widget.sim.control('state CONNECTED');
  await widget.later(15_000);
  await expect(row).toHaveAttribute('data-health', 'connected');
});

test('at the limit no account can be added, but one can be signed in again', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link', 'max-logins 1', 'revoke'] });
  await widget.expectStatus('degraded');
  await expect(widget.action('relogin')).toBeEnabled();
  await expect(widget.action('login:qr')).toHaveCount(0);
  await widget.click('relogin');
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await widget.click('logout');
  await widget.click('confirm');
  await expect(widget.action('login:qr')).toBeEnabled();
});

test('a login that history no longer shows is reported, not answered, and can be replaced', async ({ open }) => {
  const widget = await open('whatsapp', {
    controls: ['latency 0'],
    historyLimit: 0,
    before: (sim) => say(sim, 'login phone'),
  });
  await widget.expectProblem('login-ongoing');
  await widget.expectSound('accounts-ongoing');
  await widget.click('restart');
  await widget.truth('prompt').toBeNull();
  await expect(widget.action('login:qr')).toBeEnabled();
  await widget.truth('answers').toEqual([]);
});

test('outside the management room every answer carries the prefix', async ({ open }) => {
  const widget = await open('telegram', { controls: ['management off', 'two-factor off'] });
  await widget.click('login:phone');
  await widget.answer('Phone number', '+12025550143');
  await widget.answer('Code', '24680');
  await widget.expectStatus('connected');
});

test('a wrong prefix is named with the right one, and a linked account is not shown as unlinked', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link'], params: { commandPrefix: '!whatsapp' } });
  await expect(widget.problem('wrong-prefix')).toContainText(/commandPrefix.*!wa\b/);
  await expect(widget.pill).not.toHaveAttribute('data-status', 'disconnected');
  await widget.expectSound('accounts-wrong-prefix');
});

test('a wrong prefix does not make the probe an answer to an open prompt', async ({ open }) => {
  const widget = await open('telegram', {
    controls: ['latency 0'],
    params: { commandPrefix: '!telegram' },
    before: (sim) => say(sim, 'login phone +12025550143'),
  });
  await widget.expectProblem('wrong-prefix');
  await widget.truth('answers').toEqual([]);
});

test('a silent bot ends in a retry, and a late reply still counts', async ({ open }) => {
  const widget = await open('signal', { controls: ['link'], before: (sim) => sim.control('silent on'), clock: true });
  await expect.poll(() => widget.host.sent.length).toBeGreaterThan(0);
  await widget.later(31_000);
  await widget.expectStatus('unreachable');
  await widget.expectProblem('no-reply');
  await widget.sim.control('silent off');
  await widget.click('retry');
  await widget.expectStatus('connected');
  await expect(widget.action('relogin')).toBeEnabled();

  await widget.sim.control('latency 60000');
  const sent = widget.host.sent.length;
  await widget.click('refresh');
  await expect.poll(() => widget.host.sent.length).toBeGreaterThan(sent);
  await widget.later(31_000);
  await widget.expectStatus('unreachable');
  await widget.later(30_000);
  await widget.expectStatus('connected');
});

test('an answer that meets silence ends in a message, and is not sent again', async ({ open }) => {
  const widget = await open('whatsapp', { clock: true });
  await widget.click('login:phone');
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.sim.control('silent on');
  await widget.answer('Phone number', '+447700900456');
  await expect.poll(widget.inRoom).toContain('+447700900456');
  await widget.later(125_000);
  await widget.expectProblem('no-reply');
  expect(widget.host.sent.filter((body) => body.includes('+447700900456'))).toHaveLength(1);
});

test('a bridge that cannot read the encrypted room is named', async ({ open }) => {
  const widget = await open('signal', { controls: ['encrypted on'] });
  await widget.expectProblem('cannot-decrypt');
  await widget.expectStatus('unreachable');
});

test('a bot that rejects the invitation is named', async ({ open }) => {
  const widget = await open('signal', { controls: ['permitted off'] });
  await widget.expectProblem('bot-left');
  await widget.expectStatus('unreachable');
});
