// Events that come late, twice or never, and bots that say too much.
import { expect, test } from './bridge-widget.js';

const isImage = (event) => event.content.msgtype === 'm.image';

test('a QR code that arrives after its redaction and the success is never drawn', async ({ open }) => {
  const widget = await open('signal', { withhold: isImage });
  await widget.click('login:qr');
  await widget.truth('shown').toHaveLength(1);
  await widget.sim.control('refresh');
  const images = (await widget.sim.room.history(10)).filter(isImage).toReversed();
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  for (const image of [...images, ...images]) await widget.host.feed(image);
  await widget.settle();
  await expect(widget.qr).toHaveCount(0);
  await widget.expectStatus('connected');
});

test('a renewal is drawn though the QR code that it replaces never came', async ({ open }) => {
  const widget = await open('signal', { withhold: (event) => isImage(event) && !event.content['m.new_content'] });
  await widget.click('login:qr');
  await widget.truth('shown').toHaveLength(1);
  await widget.sim.control('refresh');
  await widget.expectLiveQr();
});

test('a QR code that a restarted bridge forgot is given up, and does not return from history', async ({ open }) => {
  const widget = await open('signal', { clock: true });
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('restart');
  await widget.later(20 * 60_000);
  await expect(widget.qr).toHaveCount(0);
  await widget.host.reload();
  await widget.expectStatus('disconnected');
  await expect(widget.qr).toHaveCount(0);
  await widget.click('login:qr');
  await widget.expectLiveQr();
});

test('a state notice between a command and its reply is not taken for that reply', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link'] });
  await expect(widget.action('login:phone')).toBeEnabled();
  await widget.sim.control('latency 3600000');
  await widget.click('login:phone');
  await expect.poll(widget.inRoom).toContain('login phone');
  await widget.sim.control('revoke', 'latency 20');
  await widget.settle();
  await expect(widget.screen).not.toContainText('logged out');
  await widget.sim.advance(3_600_000);
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.click('cancel');
  await widget.expectStatus('degraded');
});

test('a login that ended with no notice shows when the user returns to the tab', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link'], clock: true });
  await widget.expectStatus('connected');
  await widget.sim.control('state LOGGED_OUT');
  await widget.later(10 * 60_000);
  const before = (await widget.ran('list-logins')).length;
  await (await widget.host.window()).evaluate(() => {
    for (let visit = 0; visit < 5; visit++) document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  });
  await widget.expectStatus('degraded');
  await widget.settle();
  expect(await widget.ran('list-logins')).toHaveLength(before + 1);
});

test('a password that the network echoes in its error is never shown, live or replayed', async ({ open }) => {
  const widget = await open('meta');
  await widget.click('login:messenger-lite-android');
  await widget.answer('Email address', 'alice@example.org');
  await expect(widget.field('Password')).toBeEditable();
  await widget.sim.control('fail the password __tiger__  lily is too weak');
  await widget.answer('Password', '__tiger__  lily');
  await expect(widget.action('restart')).toBeVisible();
  await expect(widget.screen.getByRole('alert')).toBeVisible();
  expect(await widget.inRoom()).toContain('**tiger** lily');
  await widget.expectNoTrace('tiger', 'lily');
  await widget.host.reload();
  await widget.expectNoTrace('tiger', 'lily');
});

test('a password typed in the chat after the login has ended stays out of the transcript', async ({ open }) => {
  const widget = await open('telegram');
  await widget.expectStatus('disconnected');
  await widget.type('tiger lily');
  await widget.type('!tg login-matrix syt_tiger');
  await expect.poll(widget.inRoom).toContain('requires you to be logged in');
  await widget.expectNoTrace('tiger');
  await widget.expectStatus('disconnected');
});
