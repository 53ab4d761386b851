// The Telegram widget on the older Python bridge, which it must recognise by itself.
import { expect, test } from './bridge-widget.js';

const PHONE = '+12025550143';

test('phone, code and password, with a reload at each step and no probe taken for an answer', async ({ open }) => {
  const widget = await open('telegram-python');
  await widget.expectStatus('disconnected');
  await expect(widget.frame.getByRole('alert')).toHaveCount(0);
  await widget.click('login:phone');
  for (const [label, typed] of [
    ['Phone number', '+1 202 555 0143'],
    ['Code', '24680'],
    ['Password', 'correct horse'],
  ]) {
    await expect(widget.field(label)).toBeEditable();
    await widget.host.reload();
    await widget.click('refresh');
    await widget.answer(label, typed);
  }
  await widget.expectStatus('connected');
  await expect(widget.pill).toContainText('alice_w');
  await widget.truth('answers').toEqual([PHONE, '24680', 'correct horse']);
  await widget.expectNoTrace('24680', 'correct horse');
  await expect(widget.action('login:phone')).toHaveCount(0);
  await widget.expectSound('python-connected');

  await widget.click('logout');
  await widget.click('confirm');
  await widget.expectStatus('disconnected');
  await widget.truth('accounts').toEqual([]);
});

test('wrong answers keep the form, and a password may start with a command', async ({ open }) => {
  const widget = await open('telegram-python');
  await widget.click('login:phone');
  await widget.answer('Phone number', '+1000000');
  await widget.expectProblem('phone-refused');
  await widget.click('restart');
  await widget.answer('Phone number', PHONE);
  await widget.answer('Code', '11111');
  await widget.expectProblem('wrong-code');
  await widget.answer('Code', '24680');
  await widget.answer('Password', 'help  me');
  await widget.expectProblem('wrong-password');
  await widget.truth('answers').toContain('help  me');
  await widget.click('cancel');
  await widget.truth('prompt').toBeNull();
  await widget.expectStatus('disconnected');
  await widget.expectNoTrace('11111', '24680', 'help  me');
});

test('a prompt that history no longer shows does not swallow the first probe', async ({ open }) => {
  const widget = await open('telegram-python', {
    controls: ['latency 0'],
    historyLimit: 0,
    async before({ room }) {
      for (const body of ['login', PHONE]) await room.send('m.room.message', { msgtype: 'm.text', body });
    },
  });
  await widget.expectStatus('disconnected');
  await widget.truth('answers').toEqual([PHONE]);
});

test('its QR code lives on through the redactions of its renewals', async ({ open }) => {
  const widget = await open('telegram-python', { controls: ['two-factor off'] });
  await widget.click('login:qr');
  await widget.expectLiveQr();
  await widget.sim.control('refresh');
  await widget.expectLiveQr();
  await widget.host.reload();
  await widget.expectLiveQr();
  await widget.sim.control('expire');
  await widget.expectProblem('expired');
  await widget.click('login:qr');
  await widget.expectLiveQr();
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await widget.host.reload();
  await widget.expectStatus('connected');
  await expect(widget.qr).toHaveCount(0);
  await widget.expectNoTrace();
});

test('a cancelled QR code stays gone, though the bot goes on renewing it', async ({ open }) => {
  const widget = await open('telegram-python');
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.click('cancel');
  await widget.expectStatus('disconnected');
  await widget.sim.control('refresh', 'refresh');
  await widget.settle();
  await expect(widget.qr).toHaveCount(0);
  await widget.host.reload();
  await widget.expectStatus('disconnected');
});

test('a bot token, which this bridge does not redact, is taken out of the room', async ({ open }) => {
  const token = '8001234567:demo-token-demo-token-demo-token-00';
  const widget = await open('telegram-python');
  await widget.click('login:bot');
  await widget.answer('Bot token', token);
  await widget.expectStatus('connected');
  await expect.poll(widget.inRoom).not.toContain(token);
  await widget.expectNoTrace(token);
});

test('a session that ended in silence shows at the next check, and the details name the version', async ({ open }) => {
  const widget = await open('telegram-python', { controls: ['link'] });
  await widget.expectStatus('connected');
  await widget.sim.control('revoke');
  await widget.click('refresh');
  await widget.expectStatus('disconnected');
  await widget.click('details');
  await expect(widget.screen).toContainText('0.15.3');
});
