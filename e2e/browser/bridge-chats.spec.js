// Starting a chat, and the details panel.
import { expect, test } from './bridge-widget.js';

const BY_NAME = 'Name, username or phone number';
const contact = (widget, id) => widget.frame.locator(`[data-contact="${id}"]`);

test('a person is found from the chosen account, and the room opens by link', async ({ open }) => {
  const widget = await open('telegram', { controls: ['link', 'link'] });
  await widget.click('chats');
  await widget.frame.getByRole('radio', { name: 'alice_w' }).check();
  await widget.answer(BY_NAME, 'bo');
  await expect(contact(widget, '5550003')).toContainText('Bo / Bobby - B');
  await widget.click('start-chat', contact(widget, '5550003'));
  const link = widget.action('open-chat');
  await expect(link).toHaveAttribute('href', 'https://matrix.to/#/!Xq3v_Tm8-LnB2xLw7YcR5dHs0aJp9UeG4iOfN1tKy6A');
  await widget.expectSound('chats');
  expect(await widget.ran('start-chat')).toEqual(['start-chat 7012345678 5550003']);

  await widget.frame.getByRole('radio', { name: '+447700900123' }).check();
  await widget.click('start-chat', contact(widget, '5550001'));
  await expect(link).toHaveAttribute('href', 'https://matrix.to/#/!dmRoomAbc:example.org');
  await expect(widget.screen).toContainText('already have a chat');
  expect(await widget.ran('start-chat')).toContain('start-chat 412345678 5550001');
});

test('names stay text; a phone number is resolved; no hits and a failure are said', async ({ open }) => {
  const widget = await open('whatsapp', { controls: ['link'] });
  await widget.click('chats');
  await widget.answer(BY_NAME, 'eve');
  await expect(contact(widget, '5550004')).toContainText('<i>Eve</i> & `co`');
  await widget.answer(BY_NAME, '+1 (202) 555-0102');
  await expect(contact(widget, '5550002')).toContainText('Zoë M');
  await widget.answer(BY_NAME, 'nobody');
  await expect(widget.screen).toContainText('Nobody was found');
  await widget.sim.control('fail the network is on fire');
  await widget.answer(BY_NAME, 'bob');
  await expect(widget.screen.getByRole('alert')).toContainText('the network is on fire');
  await widget.expectStatus('connected');
});

test('where the bridge cannot search, an identifier is resolved', async ({ open }) => {
  const widget = await open('signal', { controls: ['link'] });
  await widget.click('chats');
  await widget.answer('Username or phone number', '@zoe_m');
  await widget.click('start-chat', contact(widget, '5550002'));
  await expect(widget.action('open-chat')).toHaveAttribute('href', 'https://matrix.to/#/!newDmXyz:example.org');
  expect(await widget.ran('search')).toEqual([]);
});

test('where the bridge cannot start a chat, none is offered, also right after the first login', async ({ open }) => {
  const widget = await open('pigeon');
  await widget.click('login:whistle');
  await widget.truth('shown').toHaveLength(1);
  await widget.sim.control('scan');
  await widget.expectStatus('connected');
  await expect(widget.action('details')).toBeVisible();
  await expect(widget.action('chats')).toHaveCount(0);
});

test('the details give the version and double puppeting, and diagnostics that name nobody', async ({ open, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const widget = await open('whatsapp', { controls: ['link', 'double-puppet on', 'revoke'] });
  await widget.expectStatus('degraded');
  await widget.click('details');
  await expect(widget.screen).toContainText(/mautrix-whatsapp v?26\.08/);
  await expect(widget.screen).toContainText('On:');
  await widget.click('copy');
  await expect(widget.screen).toContainText('Copied');
  await widget.expectSound('details');
  const report = await (await widget.host.window()).evaluate(() => navigator.clipboard.readText());
  expect(report).toMatch(/26\.08.*degraded.*signed-out/s);
  expect(report).not.toMatch(/447700900456|alice/);
  await widget.click('back');
  await expect(widget.action('details')).toBeFocused();
});
