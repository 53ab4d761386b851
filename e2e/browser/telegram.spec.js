// The Telegram widget's three ways in, against the bridgev2 bot.
import { expect, test, withoutRedaction } from './bridge-widget.js';

const PHONE = '+12025550143';
const CODE = '24680';
const PASSWORD = 'correct horse';

async function reachCode(widget) {
  await widget.click('login:phone');
  await widget.answer('Phone number', PHONE);
  await expect(widget.field('Code')).toBeEditable();
}

async function reachPassword(widget) {
  await reachCode(widget);
  await widget.answer('Code', CODE);
  await expect(widget.field('Password')).toBeEditable();
}

test('phone, code and password link an account and leave no secret behind @firefox', async ({ open }) => {
  const widget = await open('telegram');
  await widget.expectStatus('disconnected');
  const flows = widget.frame.locator('[data-action^="login:"]');
  await expect(flows).toHaveCount(3);
  await expect(flows.first()).toHaveAttribute('data-action', 'login:phone');
  expect(await widget.ran('login')).not.toContain('login');

  await widget.click('login:phone');
  await widget.expectStatus('signing-in');
  await expect(widget.field('Phone number')).toHaveAttribute('type', 'tel');
  await widget.answer('Phone number', ' +1 (202) 555-01-43 ');
  await expect(widget.field('Code')).toHaveAttribute('autocomplete', 'one-time-code');
  await expect(widget.field('Code')).toHaveAttribute('inputmode', 'numeric');
  await widget.answer('Code', ' 24 680 ');

  await expect(widget.field('Password')).toBeFocused();
  await expect(widget.field('Password')).toHaveAttribute('type', 'password');
  await expect(widget.field('Password')).toHaveValue('');
  await expect(widget.screen.locator('h2[aria-live]')).toContainText('two-step verification');
  await widget.answer('Password', PASSWORD);

  await widget.expectStatus('connected');
  await expect(widget.account('7012345678')).toContainText('alice_w');
  await widget.truth('answers').toEqual([PHONE, CODE, PASSWORD]);
  await widget.expectNoTrace(CODE, PASSWORD);
  await widget.host.reload();
  await widget.expectStatus('connected');
  await widget.expectNoTrace(CODE, PASSWORD);
});

for (const [look, params, width] of [
  ['dark', { theme: 'dark' }, 900],
  ['light-ru', { theme: 'light', clientLanguage: 'ru' }, 320],
]) {
  test(`every screen is accessible: ${look}, ${width} px`, async ({ open, page }) => {
    await page.setViewportSize({ width, height: 900 });
    const widget = await open('telegram', { params });
    const answer = async (autocomplete, value) => {
      await widget.frame.locator(`[autocomplete="${autocomplete}"]`).fill(value);
      await widget.click('submit');
    };
    await expect(widget.action('login:qr')).toBeEnabled();
    await widget.expectSound(`telegram-start-${look}`);
    await widget.click('login:qr');
    await widget.expectLiveQr();
    await widget.expectSound(`telegram-qr-${look}`);
    await widget.sim.control('expire');
    await widget.expectProblem('expired');
    await widget.expectSound(`telegram-expired-${look}`);
    await widget.click('login:phone');
    await answer('tel', PHONE);
    await answer('one-time-code', '11111');
    await widget.expectProblem('wrong-code');
    await widget.expectSound(`telegram-code-${look}`);
    await answer('one-time-code', CODE);
    await answer('current-password', PASSWORD);
    await widget.expectStatus('connected');
    await widget.expectSound(`telegram-connected-${look}`);
  });
}

test('a number without a country code, or with letters, is not sent', async ({ open }) => {
  const widget = await open('telegram');
  await widget.click('login:phone');
  for (const [typed, problem] of [
    ['020 7946 0958', 'needs-country-code'],
    ['+44 call me', 'bad-phone'],
    ['  ', 'empty'],
  ]) {
    await widget.answer('Phone number', typed);
    await widget.expectProblem(problem);
    await expect(widget.field('Phone number')).toHaveValue(typed);
  }
  await widget.answer('Phone number', '\u202a+1.202.555\u20110143\u202c');
  await widget.truth('answers').toEqual([PHONE]);
});

test('a wrong code or password keeps the form, and a password goes byte for byte', async ({ open }) => {
  const awkward = ' a*b*_c  d!';
  const widget = await open('telegram');
  await reachCode(widget);
  await widget.answer('Code', '11111');
  await widget.expectProblem('wrong-code');
  await expect(widget.field('Code')).toBeFocused();
  await widget.answer('Code', CODE);
  await widget.answer('Password', awkward);
  await widget.expectProblem('wrong-password');
  await widget.answer('Password', '!tg also wrong');
  await widget.truth('answers').toEqual([PHONE, '11111', CODE, awkward, '!tg also wrong']);
  await widget.answer('Password', PASSWORD);
  await widget.expectStatus('connected');
  await widget.expectNoTrace('11111', CODE, 'a*b*_c', 'also wrong', PASSWORD);
});

test('a password that the bot would run as a command is not sent', async ({ open }) => {
  const widget = await open('telegram');
  await reachPassword(widget);
  for (const password of ['help me', '  Cancel', 'pm me later', 'Pack my box']) {
    await widget.answer('Password', password);
    await widget.expectProblem('looks-like-command');
  }
  await widget.answer('Password', PASSWORD);
  await widget.expectStatus('connected');
  expect(await widget.inRoom()).not.toMatch(/help me| {2}Cancel$|me later|my box/m);
});

test('pressing Enter twice sends one answer', async ({ open }) => {
  const widget = await open('telegram');
  await reachCode(widget);
  await widget.sim.control('latency 400');
  await widget.answer('Code', CODE);
  await widget.frame.locator('form input').press('Enter');
  await expect(widget.field('Password')).toBeEditable();
  expect(widget.host.sent.filter((body) => body.includes(CODE))).toHaveLength(1);
});

test('a fatal error explains itself and offers to start over', async ({ open }) => {
  const widget = await open('telegram');
  await widget.click('login:phone');
  await widget.answer('Phone number', '+1000000');
  await widget.expectProblem('phone-refused');

  await widget.click('restart');
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.sim.control('fail send code: rpc error code 420: FLOOD_WAIT (3412)');
  await widget.answer('Phone number', PHONE);
  await expect(widget.problem('flood-wait')).toContainText(/5[67] min/);

  await widget.click('restart');
  await widget.answer('Phone number', PHONE);
  await expect(widget.field('Code')).toBeEditable();
  await widget.sim.control('expire');
  await widget.answer('Code', CODE);
  await widget.expectProblem('code-expired');
  await widget.click('cancel');
  await widget.expectStatus('disconnected');
});

test('cancel ends the login at every step', async ({ open }) => {
  const widget = await open('telegram');
  const reachPhone = async () => {
    await widget.click('login:phone');
    await expect(widget.field('Phone number')).toBeEditable();
  };
  const reachQr = async () => {
    await widget.click('login:qr');
    await expect(widget.qr).toBeVisible();
  };
  for (const reach of [reachPhone, reachQr, reachCode, reachPassword]) {
    await reach(widget);
    await widget.click('cancel');
    await widget.truth('prompt').toBeNull();
    await widget.truth('shown').toEqual([]);
    await widget.expectStatus('disconnected');
    await expect(widget.frame.getByRole('alert')).toHaveCount(0);
  }
});

test('cancel between an answer and the next prompt leaves no prompt open', async ({ open }) => {
  const widget = await open('telegram');
  await widget.click('login:phone');
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.sim.control('latency 1000');
  await widget.answer('Phone number', PHONE);
  await widget.click('cancel');
  await expect.poll(widget.inRoom).toContain('Please enter your Code');
  await widget.truth('prompt').toBeNull();
  await widget.expectStatus('disconnected');
});

test('a reload resumes at each step, and no probe is taken for an answer', async ({ open }) => {
  const widget = await open('telegram', { clock: true });
  await widget.click('login:phone');
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.host.reloadFrame();
  await widget.answer('Phone number', PHONE);
  await expect(widget.field('Code')).toBeEditable();

  await widget.later(5 * 60_000);
  await widget.host.reload();
  await expect(widget.field('Code')).toHaveAccessibleDescription(/Telegram app/);
  await expect(widget.action('restart')).toBeVisible();
  await widget.click('refresh');
  await widget.answer('Code', CODE);
  await widget.answer('Password', 'wrong horse');
  await widget.expectProblem('wrong-password');

  await widget.host.reload();
  await widget.answer('Password', PASSWORD);
  await widget.expectStatus('connected');
  await widget.truth('answers').toEqual([PHONE, CODE, 'wrong horse', PASSWORD]);
  await widget.expectNoTrace(CODE, 'wrong horse', PASSWORD);
});

test('start over at a prompt begins the same flow afresh', async ({ open }) => {
  const widget = await open('telegram');
  await reachCode(widget);
  await widget.click('restart');
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.truth('prompt').toMatchObject({ name: 'Phone number' });
});

test('after a bridge restart the lost login is named and the password is taken out of the room', async ({ open }) => {
  const widget = await open('telegram');
  await reachPassword(widget);
  await widget.sim.control('restart');
  await widget.answer('Password', PASSWORD);
  await widget.expectProblem('login-lost');
  await expect.poll(widget.inRoom).not.toContain(PASSWORD);
  await widget.click('restart');
  await expect(widget.field('Phone number')).toBeEditable();
  await widget.expectNoTrace(PASSWORD);
});

test('a password that the bot cannot redact is redacted by the widget', async ({ open }) => {
  const widget = await open('telegram', { controls: ['can-redact off'] });
  await reachPassword(widget);
  await widget.answer('Password', PASSWORD);
  await widget.expectStatus('connected');
  await expect.poll(widget.inRoom).not.toContain(PASSWORD);
  await expect(widget.problem('exposed')).toHaveCount(0);
});

test('a password that nobody may redact is warned of, also after a reload', async ({ open }) => {
  const widget = await open('telegram', { controls: ['can-redact off'], approve: withoutRedaction });
  await reachPassword(widget);
  await widget.answer('Password', PASSWORD);
  await widget.expectProblem('exposed');
  await widget.expectSound('telegram-exposed');
  await widget.host.reload();
  await widget.expectProblem('exposed');
  await widget.expectNoTrace(CODE, PASSWORD);
  await widget.click('dismiss:secret');
  await expect(widget.problem('exposed')).toHaveCount(0);
});

test('a QR code follows its renewals, survives a reload and leads to the password', async ({ open }) => {
  const widget = await open('telegram');
  await widget.click('login:qr');
  const first = await widget.expectLiveQr();
  await expect(widget.screen).toContainText('phone number instead');
  await widget.sim.control('refresh');
  expect(await widget.expectLiveQr()).not.toBe(first);
  await widget.host.reloadFrame();
  await widget.expectLiveQr();
  await widget.expectNoTrace();

  await widget.sim.control('scan');
  await widget.answer('Password', PASSWORD);
  await widget.expectStatus('connected');
  expect((await widget.ran('login')).filter((command) => command === 'login qr')).toHaveLength(1);
  await widget.host.reload();
  await widget.expectStatus('connected');
  await expect(widget.qr).toHaveCount(0);
});

test('a bot token is trimmed, checked, and never shown', async ({ open }) => {
  const widget = await open('telegram');
  await widget.click('login:bot');
  await expect(widget.field('Bot token')).toHaveAttribute('type', 'password');
  await widget.answer('Bot token', 'not-a-token');
  await expect(widget.screen.getByRole('alert')).toBeVisible();
  await expect(widget.screen).not.toContainText('regex');
  const { answer: token } = (await widget.sim.truth()).prompt;
  await widget.answer('Bot token', ` ${token} `);
  await widget.expectStatus('connected');
  await widget.expectNoTrace('not-a-token', token);
});

test('the theme and the language change in mid-login, and what was typed stays', async ({ open }) => {
  const widget = await open('telegram');
  await reachCode(widget);
  await widget.field('Code').fill('246');
  await widget.host.setTheme('light-high-contrast');
  await widget.host.setLanguage('ru-RU');
  await expect(widget.field('Код')).toHaveValue('246');
  await widget.answer('Код', CODE);
  await expect(widget.field('Пароль')).toBeFocused();
});

test('a login typed in the chat is followed, and its secrets stay out of the transcript', async ({ open }) => {
  const widget = await open('telegram');
  await expect(widget.action('login:phone')).toBeEnabled();
  await widget.type(`login phone ${PHONE}`);
  await expect(widget.field('Code')).toBeVisible();
  await widget.type(CODE);
  await expect(widget.field('Password')).toBeVisible();
  await widget.type(PASSWORD);
  await widget.expectStatus('connected');
  await widget.expectNoTrace(CODE, PASSWORD);
});
