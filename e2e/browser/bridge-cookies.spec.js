// Cookies, pasted in the forms that people really have.
import { expect, test } from './bridge-widget.js';

const COOKIES = { xs: '41%3Asecret-xs%3A2', c_user: '100001', datr: 'secret-datr' };
const PAIRS = 'sb=unrelated; xs=41%3Asecret-xs%3A2; c_user=100001; datr=secret-datr';
const FORMS = {
  'a JSON object': JSON.stringify(COOKIES, null, 2),
  "an extension's export": JSON.stringify(
    Object.entries(COOKIES).map(([name, value]) => ({ domain: '.facebook.com', name, value, httpOnly: true })),
    null,
    4,
  ),
  'a header': `Cookie: ${PAIRS}\n`,
  'cURL from Chrome': `curl 'https://www.facebook.com/' \\\n  -H 'accept: */*' \\\n  -b '${PAIRS}' \\\n  --compressed`,
  'cURL from Firefox': `curl 'https://www.facebook.com/' --compressed -H 'Cookie: ${PAIRS}' -H 'TE: trailers'`,
  'cURL for cmd.exe': [
    'curl ^"https://www.facebook.com/^"',
    `-b ^"${PAIRS.replaceAll('%', '^%^')}^"`,
    '-H ^"accept: */*^"',
  ].join(' ^\r\n  '),
};

async function paste(widget, text) {
  await expect(widget.field('Cookies')).toBeEditable();
  await widget.field('Cookies').selectText();
  await (await widget.host.window()).evaluate((text) => navigator.clipboard.writeText(text), text);
  await widget.field('Cookies').press('ControlOrMeta+v');
  await widget.click('submit');
}

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('each form is converted to what the bot takes', async ({ open }) => {
  const widget = await open('meta');
  for (const [index, [form, text]] of Object.entries(FORMS).entries()) {
    await test.step(form, async () => {
      await widget.click('login:facebook');
      await paste(widget, text);
      await widget.truth('accounts').toHaveLength(index + 1);
      const answer = (await widget.sim.truth()).answers[index];
      expect(answer).toMatch(/41(%3A|:)secret-xs(%3A|:)2/);
    });
  }
  await widget.expectNoTrace('secret-xs', 'secret-datr');
  expect(await widget.inRoom()).not.toContain('secret-xs');
});

test('a refusal is specific and the form survives it, and a reload', async ({ open }) => {
  const widget = await open('meta');
  await widget.click('login:facebook');
  await expect(widget.screen.getByRole('link')).toHaveAttribute('href', 'https://www.facebook.com/');
  await expect(widget.field('Cookies')).toHaveAttribute('type', 'password');
  await paste(widget, 'my cookies are in the jar');
  await widget.expectProblem('cookies-unreadable');
  await paste(widget, 'c_user=100001');
  await expect(widget.problem('cookies-missing')).toContainText('xs, datr');
  await widget.expectSound('meta-cookies');
  await widget.host.reload();
  await paste(widget, PAIRS);
  await widget.expectStatus('connected');
  await expect(widget.pill).toContainText("Siobhán O'Neil (Shiv)");
});

test('a value that the bot echoes is never shown, live or replayed', async ({ open }) => {
  const widget = await open('slack');
  await widget.click('login:token');
  await paste(widget, '{"auth_token":"oops-secret","cookie_token":"xoxd-secret"}');
  await expect(widget.problem('cookie-invalid')).toContainText('auth_token');
  expect(await widget.inRoom()).toContain('oops-secret');
  await widget.field('Cookies').clear();
  await widget.expectNoTrace('oops-secret', 'xoxd-secret');
  await widget.host.reload();
  await paste(widget, '{"auth_token":"xoxc-secret"}');
  await expect(widget.problem('cookies-missing')).toContainText('cookie_token');
  await paste(widget, '{"auth_token":"xoxc-secret","cookie_token":"xoxd-secret"}');
  await widget.expectStatus('connected');
  await widget.expectNoTrace('oops-secret', 'xoxc-secret', 'xoxd-secret');
});

test('cookies that the network rejects end the login, with a way to start over', async ({ open }) => {
  const widget = await open('meta');
  await widget.click('login:messenger');
  await expect(widget.field('Cookies')).toBeVisible();
  await widget.sim.control('fail the cookie secret-datr has expired');
  await paste(widget, PAIRS);
  await expect(widget.screen.getByRole('alert')).toBeVisible();
  await widget.expectNoTrace('secret-datr');
  await widget.click('restart');
  await expect(widget.screen.getByRole('link')).toHaveAttribute('href', 'https://www.messenger.com/');
});
