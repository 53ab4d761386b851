// Every kind of bridgev2 login step, in the widget that serves any network.
import { expect, test } from './bridge-widget.js';

test('WhatsApp: a long QR code decodes at 360 px in forced colours, through its renewals', async ({ open, page }) => {
  await page.setViewportSize({ width: 360, height: 800 });
  const widget = await open('whatsapp');
  await expect(widget.screen).toContainText('WhatsApp');
  await expect(widget.frame.locator('[data-action^="login:"]').first()).toHaveAttribute('data-action', 'login:phone');
  await widget.click('login:qr');
  expect((await widget.expectLiveQr()).length).toBeGreaterThan(240);
  await widget.expectSound('whatsapp-qr');
  await page.emulateMedia({ forcedColors: 'active', colorScheme: 'dark' });
  await widget.sim.control('refresh');
  await widget.expectLiveQr();
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await widget.expectNoTrace();
});

test('WhatsApp: a pairing code can be copied, survives a reload and then vanishes', async ({ open, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const widget = await open('whatsapp');
  await widget.click('login:phone');
  await widget.answer('Phone number', '+44 7700 900456');
  const shown = widget.frame.locator('[data-code]');
  await expect(shown).toBeVisible();
  const [code] = (await widget.sim.truth()).shown;
  await widget.host.reload();
  await expect(shown).toHaveText(code);
  await expect(widget.log).not.toContainText(code);
  await widget.click('copy');
  const window = await widget.host.window();
  await expect.poll(() => window.evaluate(() => navigator.clipboard.readText())).toBe(code);
  await widget.expectSound('whatsapp-code');
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await widget.expectNoTrace();
});

test('WhatsApp: a passkey is left to the chat, and the widget follows what happens there', async ({ open }) => {
  const widget = await open('whatsapp');
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('passkey');
  await expect(widget.problem('unsupported')).toContainText(/passkey.*chat/);
  await expect(widget.qr).toHaveCount(0);
  await widget.expectSound('whatsapp-passkey');
  await widget.type('{"signature":"c2lnbmVk"}');
  await widget.expectStatus('connected');
  await widget.expectNoTrace('c2lnbmVk');
});

test('an old bridge goes on with a cancelled QR code, which stays gone and spares the new one', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['old-framework on'] });
  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.click('cancel');
  await widget.expectStatus('disconnected');
  await widget.sim.control('refresh', 'refresh');
  await widget.settle();
  await expect(widget.qr).toHaveCount(0);
  await widget.expectStatus('disconnected');

  await widget.click('login:qr');
  await expect(widget.qr).toBeVisible();
  await widget.sim.control('expire-oldest');
  await widget.settle();
  await widget.expectLiveQr();
  await expect(widget.frame.getByRole('alert')).toHaveCount(0);
});

test('Signal: its one flow is found without being started, and needs a second screen', async ({ open }) => {
  const widget = await open('signal');
  await expect(widget.action('login:qr')).toBeEnabled();
  await widget.truth('secrets').toEqual([]);
  await widget.click('login:qr');
  await expect(widget.screen).toContainText('second screen');
  await widget.sim.control('expire');
  await widget.expectProblem('expired');
  await widget.click('login:qr');
  await widget.expectLiveQr();
  await widget.click('cancel');
  await widget.click('login:qr');
  await widget.expectLiveQr();
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await expect(widget.pill).toContainText('+12025550177');
});

test('Slack: an email, a code with letters, and a choice of workspace', async ({ open }) => {
  const berlin = 'R&D - Berlin (rd-berlin.slack.com)';
  const widget = await open('slack');
  await widget.click('login:email');
  await expect(widget.field('Email')).toHaveAttribute('type', 'email');
  await widget.answer('Email', ' alice@example.org ');
  await expect(widget.field('Confirmation code')).toHaveAttribute('inputmode', 'text');
  await widget.answer('Confirmation code', 'ABC-123');
  await expect(widget.frame.getByRole('radio')).toHaveCount(2);
  await widget.host.reload();
  await expect(widget.frame.getByRole('radio', { name: 'Acme, Inc. (acme-inc.slack.com)' })).toBeVisible();
  await widget.frame.getByRole('radio', { name: berlin }).check();
  await widget.expectSound('slack-options');
  await widget.click('submit');
  await expect(widget.account('T01EXAMPLE-U02EXAMPLE')).toContainText('R&D - Berlin - alice@example.org');
  await widget.truth('answers').toEqual(['alice@example.org', 'ABC-123', berlin]);
  await widget.expectNoTrace('ABC-123');
});

test('Twilio: a refused token ends the login; the right one leads to a choice of number', async ({ open }) => {
  const token = '0123456789abcdef0123456789abcdef';
  const widget = await open('twilio');
  await widget.click('login:auth-token');
  await widget.answer('Twilio account SID', 'AC0example');
  await expect(widget.field('Twilio auth token')).toHaveAttribute('type', 'password');
  await widget.answer('Twilio auth token', 'feedfacefeedface');
  await expect(widget.screen.getByRole('alert')).toContainText('20003');
  await widget.click('restart');
  await widget.answer('Twilio account SID', 'AC0example');
  await widget.answer('Twilio auth token', token);
  await expect(widget.screen).toContainText('+12025550111');
  await widget.expectSound('twilio-number');
  await widget.answer('Phone number', '+12025550111');
  await expect(widget.account('AC0example:PN2example')).toBeVisible();
  await widget.expectNoTrace(token, 'feedfacefeedface');
});

test('Meta: a password is asked for again, and a picture CAPTCHA is left to the chat', async ({ open }) => {
  const widget = await open('meta');
  await widget.click('login:messenger-lite');
  await widget.answer('Email address', 'alice@example.org');
  await widget.answer('Password', 'wrong horse');
  await expect(widget.screen.getByRole('alert')).toContainText('Invalid username or password');
  await widget.expectSound('meta-retry');
  await widget.answer('Email address', 'alice@example.org');
  await widget.answer('Password', 'correct horse');
  await expect(widget.problem('unsupported')).toContainText(/CAPTCHA.*chat/);
  await expect(widget.qr).toHaveCount(0);
  await widget.host.reload();
  await widget.expectProblem('unsupported');
  await widget.click('cancel');
  await widget.truth('prompt').toBeNull();
  await widget.expectNoTrace('wrong horse', 'correct horse');
});

test('Google Messages: cookies, then an emoji to tap', async ({ open }) => {
  const widget = await open('gmessages');
  await widget.click('login:google');
  await expect(widget.field('Cookies')).toBeVisible();
  await widget.answer('Cookies', (await widget.sim.truth()).prompt.answer);
  await expect(widget.frame.locator('[data-emoji]')).toHaveText('🐿️');
  await widget.host.reload();
  await expect(widget.frame.locator('[data-emoji]')).toHaveText('🐿️');
  await widget.expectSound('gmessages-emoji');
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await expect(widget.account('12025550188-a1b2c3')).toBeVisible();
  await widget.expectNoTrace('demo-SAPISID');
});

test('an unknown network is named, and its forms drawn, from what its bot says', async ({ open }) => {
  const passphrase = ' a*b*_c  d!';
  const widget = await open('pigeon');
  await expect(widget.screen).toContainText('Carrier Pigeon');
  await expect(widget.action('login:loft')).toContainText('Sign in to your own loft');
  await widget.expectSound('pigeon-start');
  await widget.click('login:loft');
  await expect(widget.field('Loft URL')).toHaveAccessibleDescription('Where your pigeons <b>sleep</b>');
  await widget.answer('Loft URL', 'https://loft.example.org');
  await expect(widget.field('Username')).toHaveAttribute('autocomplete', 'username');
  await widget.answer('Username', 'alice');
  await expect(widget.field('Secret passphrase')).toHaveAttribute('type', 'password');
  await widget.answer('Secret passphrase', passphrase);
  await widget.expectStatus('connected');
  await expect(widget.account('alice@loft.example.org/1:a')).toContainText('Al (ice) - `the` fancier');
  await widget.expectNoTrace('a*b*_c');
});

test('an unknown network: plain waiting, a QR code of any shape, and client HTTP', async ({ open }) => {
  const widget = await open('pigeon');
  await widget.click('login:relay');
  await expect(widget.problem('unsupported')).toContainText('web requests');
  await widget.click('cancel');

  await widget.click('login:ring');
  await widget.expectLiveQr();
  await expect(widget.screen).toContainText('Show this to the pigeon');
  await widget.click('cancel');

  await widget.click('login:whistle');
  await expect(widget.screen).toContainText('Wait by an open window');
  await widget.host.reload();
  await expect(widget.screen).toContainText('Wait by an open window');
  await widget.expectSound('pigeon-wait');
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await widget.expectNoTrace();
});
