// Walks through every kind of screen that the widgets have.
import { action, expect, expectSettled } from './fixtures.js';

/** Each tour calls `visit(name)` while a screen shows. `open(widget, kind, controls)` starts one. */
export const tours = {
  async discord(open, visit) {
    const { frame, sim } = await open('discord', 'discord', ['guilds 12']);
    const show = shower(frame, visit);
    await expectSettled(frame, 'disconnected');
    await show('unlinked', null, '[role="log"]');
    await show('about', 'about', 'dialog');
    await action(frame, 'close').click();
    await show('qr', 'login:qr', '[data-qr]');
    await sim.control('decline');
    await show('expired', null, '[data-problem]');
    await action(frame, 'login:qr').click();
    await expect(frame.locator('[data-qr]')).toBeVisible();
    await sim.control('captcha');
    await show('captcha', null, 'form');
    await action(frame, 'cancel').click();
    await sim.control('link');
    await show('linked', 'refresh', '[data-account]');
    await action(frame, 'guilds').click();
    await action(frame, 'bridge').nth(1).click();
    await action(frame.locator('[data-guild]:has([data-action="unbridge"])'), 'modes').click();
    await show('servers', null, '[aria-current]');
    await action(frame, 'back').click();
    await show('details', 'details', 'dd:has-text("mautrix")');
    await action(frame, 'back').click();
    await sim.control('drop');
    await action(frame, 'refresh').click();
    await expectSettled(frame, 'degraded');
    await show('logout', 'logout', '[data-action="confirm"]');
    await sim.control('encrypted on');
    await show('unreachable', 'refresh', '[data-action="retry"]');
  },

  async telegram(open, visit) {
    const { frame, sim } = await open('telegram', 'telegram', ['link', 'link', 'revoke']);
    const show = shower(frame, visit);
    await show('accounts', null, '[data-action="login:phone"]');
    await action(frame, 'chats').click();
    await answer(frame, '[id="query"]', 'bob');
    await action(frame, 'start-chat').first().click();
    await show('chats', null, '[data-outcome]');
    await action(frame, 'back').click();
    await show('phone', 'login:phone', '[type="tel"]');
    await answer(frame, '[type="tel"]', '+12025550143');
    await answer(frame, '[autocomplete="one-time-code"]', '11111');
    await show('wrong-code', null, '[data-problem]');
    await answer(frame, '[autocomplete="one-time-code"]', (await sim.truth()).prompt.answer);
    await show('password', null, '[autocomplete="current-password"]');
  },

  async whatsapp(open, visit) {
    const { frame } = await open('bridge', 'whatsapp');
    await action(frame, 'login:phone').click();
    await answer(frame, '[type="tel"]', '+12025550143');
    await shower(frame, visit)('pairing', null, '[data-code]');
  },

  async gmessages(open, visit) {
    const { frame, sim } = await open('bridge', 'gmessages');
    const show = shower(frame, visit);
    await show('cookies', 'login:google', '[id="cookies"]');
    await answer(frame, '[id="cookies"]', (await sim.truth()).prompt.answer);
    await show('emoji', null, '[data-emoji]');
  },

  async irc(open, visit) {
    const { frame } = await open('bridge', 'irc', ['link'], { dialect: 'irc' });
    const show = shower(frame, visit);
    await show('actions', null, '[data-account]');
    await show('join', 'join', 'form');
  },
};

const shower = (frame, visit) => async (name, button, sign) => {
  if (button) await action(frame, button).click();
  await expect(frame.locator(sign).first()).toBeVisible();
  await visit(name);
};

async function answer(frame, field, value) {
  await frame.locator(field).fill(value);
  await action(frame, 'submit').click();
}
