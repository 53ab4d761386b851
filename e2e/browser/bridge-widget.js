// The `open` fixture: a built widget in the stock host, talking to a simulated bot.
import { startBot } from '../support/bot-sim.js';
import { test as base, expect, expectAccessible, expectQr } from '../support/test.js';

export { expect };

/** Approves the contract's capabilities and refuses the late one, as a strict host does. */
export const withoutRedaction = (requested) =>
  requested.filter((name) => !name.endsWith('send.event:m.room.redaction'));

function drive({ page, guard, host, sim }) {
  const { frame } = host;
  let marks = 0;
  const widget = {
    host,
    sim,
    frame,
    pill: frame.locator('[data-status]'),
    qr: frame.locator('[data-qr]'),
    log: frame.getByRole('log', { includeHidden: true }),
    screen: frame.locator('#screen'),
    action: (name, scope = frame) => scope.locator(`[data-action="${name}"]`),
    account: (id) => frame.locator(`[data-account="${id}"]`),
    field: (label) => frame.getByLabel(label, { exact: true }),
    problem: (code) => frame.locator(`[role="alert"][data-problem="${code}"]`),
    click: (name, scope) => widget.action(name, scope).click(),
    async answer(label, value) {
      await widget.field(label).fill(value);
      await widget.field(label).press('Enter');
    },
    /** Waits for a status that the bot has confirmed. */
    async expectStatus(status) {
      await expect(widget.pill).toHaveAttribute('data-status', status);
      if (['signing-in', 'unreachable'].includes(status)) return;
      await expect(widget.pill).not.toHaveAttribute('data-unconfirmed');
    },
    expectProblem: (code) => expect(widget.problem(code)).toBeVisible(),
    /** Waits until the picture on screen is the code that the bot would accept now. */
    async expectLiveQr() {
      await expect(widget.qr).toBeVisible();
      return expectQr(frame, (await sim.truth()).shown.at(-1));
    },
    /** Polls one key of the bot's real state. */
    truth: (key) => expect.poll(async () => (await sim.truth())[key]),
    /** The commands starting with `word` that the bot has run. */
    ran: async (word) => (await sim.truth()).commands.filter((command) => command.split(' ')[0] === word),
    /** The bodies that anyone reading the room can still see. */
    inRoom: async () => (await sim.room.history(1000)).map((event) => event.content.body).join('\n'),
    /** Types in the chat, as from another device. */
    type: (body) => sim.room.send('m.room.message', { msgtype: 'm.text', body }),
    /** Moves the page's clock and the bot's on together. Needs `clock: true`. */
    async later(ms) {
      await page.clock.fastForward(ms);
      await sim.advance(ms);
    },
    /** Waits until the widget has drawn all that the bot has said so far. */
    async settle() {
      const mark = `Mark ${++marks}.`;
      await sim.control(`say ${mark}`);
      await expect(widget.log).toContainText(mark);
    },
    /** No secret, nor any QR payload or pairing code, is in the page, its storage, the console or a URL. */
    async expectNoTrace(...secrets) {
      await widget.settle();
      const window = await host.window();
      const inPage = await window.evaluate(() => {
        const values = [...document.querySelectorAll('input')].map((input) => input.value);
        const { outerHTML, textContent } = document.documentElement;
        const stored = Object.values({ ...localStorage, ...sessionStorage });
        return [outerHTML, textContent, location.href, ...values, ...stored];
      });
      const everywhere = [...inPage, ...guard.console, ...guard.requests].join('\n');
      const all = [...secrets, ...(await sim.truth()).secrets];
      expect(all.filter((secret) => everywhere.includes(secret))).toEqual([]);
    },
    /** The screen passes axe and does not scroll sideways. With VOJO_SCREENSHOTS set, it is saved there. */
    async expectSound(name) {
      const folder = process.env.VOJO_SCREENSHOTS;
      if (folder) await page.screenshot({ path: `${folder}/${name}.png`, animations: 'disabled' });
      await expectAccessible(page);
      const window = await host.window();
      expect(await window.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
    },
  };
  return widget;
}

export const test = base.extend({
  /**
   * `open(kind, options)` starts the bot with `controls`, runs `before(sim)` to make history, and
   * opens its widget. Live events for which `withhold` is true do not reach it. Other
   * options go to the stock host.
   */
  open: async ({ page, guard, stockHost }, use) => {
    const bots = [];
    await use(async (kind, { controls = [], before, withhold, clock, params, ...options } = {}) => {
      const sim = await startBot(kind, { controls: ['latency 20', ...controls] });
      bots.push(sim);
      await before?.(sim);
      if (clock) await page.clock.install();
      const dialect = ['irc', 'mx-puppet'].includes(kind) ? kind : undefined;
      const widget = kind.startsWith('telegram') ? 'telegram' : 'bridge';
      const subscribe = (listener) => sim.room.subscribe((event) => withhold?.(event) || listener(event));
      const room = { ...sim.room, subscribe };
      const host = await stockHost({ widget, sim, room, params: { dialect, ...params }, ...options });
      return drive({ page, guard, host, sim });
    });
    await Promise.all(bots.map((sim) => sim.stop()));
  },
});
